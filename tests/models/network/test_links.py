from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.planted_markets import gulf_returns, hub_and_hermit
from xlrisk import network
from xlrisk.errors import EstimationError
from xlrisk.network.centrality import CENTRALITIES, centralities
from xlrisk_udfs.examples import sample_table

R = pd.read_csv(Path(__file__).parent / "reference" / "network.csv")
RETURNS = sample_table("returns")


@pytest.mark.parametrize("count", [3, 4])
def test_partial_correlations_match_corpcor_and_their_tests_match_lm(count):
    edges, expected = network.network_edges(RETURNS.iloc[:, :count]), R[R["series"] == count]
    assert [*zip(edges.index, edges["To"], strict=True)] == [
        *zip(expected["from"], expected["to"], strict=True)
    ]
    found = edges[["Partial correlation", "t-value", "p-value"]].to_numpy()
    np.testing.assert_allclose(found, expected[["partial", "t", "p"]], rtol=1e-10)


def test_the_gulf_partial_correlations(real_table):
    returns = gulf_returns(real_table)
    assert len(returns) == 1232
    saudi = network.partial_corr(returns)["SA_TASI"].round(3).to_dict()
    assert saudi == {
        "AE_ADX": 0.271,
        "OM_MSM": 0.262,
        "KW_KSE": 0.172,
        "BH_BSE": 0.028,
        "SA_TASI": 1,
    }


@pytest.mark.parametrize(("significance", "edges"), [(0.05, 6), (0.95, 6), (0.01, 5), (0.001, 2)])
def test_edges_follow_the_significance_level(significance, edges):
    assert network.network_edges(RETURNS, significance)["Edge"].sum() == edges


def test_a_planted_star_has_its_textbook_centralities():
    table = network.network_centrality(hub_and_hermit(), 0.01)
    unweighted = ["Degree", "Closeness", "Betweenness", "Eigenvector"]
    assert table.loc["Hub", unweighted].tolist() == pytest.approx([3, 3 / 4, 3 / 6, 0.5**0.5])
    assert table.loc["East", unweighted].tolist() == pytest.approx([1, 9 / 20, 0, 6**-0.5])
    assert table.loc["Hermit", list(CENTRALITIES)].tolist() == [0] * 5


@given(st.sets(st.tuples(st.integers(0, 6), st.integers(0, 6))))
def test_eigenvector_centrality_is_the_limit_of_power_iteration_in_any_network(pairs):
    graph = nx.empty_graph(7)
    graph.add_edges_from(pair for pair in pairs if pair[0] != pair[1])
    found = centralities(nx.to_numpy_array(graph))["Eigenvector"].tolist()
    expected = nx.eigenvector_centrality(graph, 10**5, 1e-12) if graph.edges else {}
    assert found == pytest.approx([expected.get(node, 0) for node in graph], abs=1e-7)


def test_equal_pieces_of_a_network_score_alike():
    two_pairs = np.kron(np.eye(2), [[0, 0.3], [0.3, 0]])
    assert centralities(two_pairs)["Eigenvector"].tolist() == pytest.approx([0.5] * 4)


def test_a_singular_matrix_is_refused_with_the_series_at_fault():
    with pytest.raises(EstimationError, match="One of Alder, Cedar, Mix is a copy"):
        network.partial_corr(RETURNS.eval("Mix = Alder + Cedar / 2"))
    with pytest.raises(EstimationError, match="at least 7"):
        network.partial_corr(RETURNS[:4])
