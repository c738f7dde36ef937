"""How central each series is among the significant partial correlations."""

import numpy as np
import pandas as pd

from xlrisk.estimation.by_firm import joined_notes
from xlrisk.estimation.samples import FloatArray, FrameLike
from xlrisk.network.correlations import DEFAULT_SIGNIFICANCE, find_links

CENTRALITIES = ("Degree", "Strength", "Closeness", "Betweenness", "Eigenvector")


def network_centrality(
    returns: FrameLike, significance: float = DEFAULT_SIGNIFICANCE
) -> pd.DataFrame:
    """One row a series. Only strength weighs the edges; a series without any scores 0 on all."""
    links = find_links(returns)
    table = centralities(np.abs(links.partial) * links.adjacency(significance))
    table["Rows used"], table["Rows dropped"] = links.rows_used, links.rows_dropped
    table["Note"] = joined_notes(links.note)
    return table.set_axis(links.names.rename("Name"))


def centralities(weights: FloatArray) -> pd.DataFrame:
    """From a symmetric matrix with a zero wherever there is no edge."""
    import networkx as nx

    adjacency = (weights > 0).astype(float)
    graph = nx.from_numpy_array(adjacency)
    scores = (
        adjacency.sum(axis=1),
        weights.sum(axis=1),
        pd.Series(nx.closeness_centrality(graph)),
        pd.Series(nx.betweenness_centrality(graph)),
        _eigenvector(adjacency),
    )
    return pd.DataFrame(dict(zip(CENTRALITIES, scores, strict=True)))


def _eigenvector(adjacency: FloatArray) -> FloatArray:
    """The limit of power iteration from equal scores, at unit length.

    networkx refuses a network in several pieces, or stops short of the ties between equals.
    """
    if not adjacency.any():
        return np.zeros(len(adjacency))
    sizes, directions = np.linalg.eigh(adjacency)
    leading = directions[:, sizes > sizes[-1] - 1e-9]
    scores = leading @ leading.sum(axis=0)
    scores /= np.linalg.norm(scores)
    return np.where(scores > 1e-12, scores, 0.0)
