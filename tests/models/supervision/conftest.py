import pytest

from tests.support.supervision_data import Supervision


@pytest.fixture(scope="session")
def real(data_folder):
    return Supervision(data_folder)


@pytest.fixture(scope="session")
def eba(real):
    return real["eba_banks_2015"]
