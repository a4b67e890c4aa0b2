"""Fixtures for the tests that drive the program as a user does. BACKBOOK names the program."""
import pytest

from support import Backbook


@pytest.fixture
def backbook(tmp_path):
    """Runs the program in an empty working folder."""
    return Backbook(tmp_path)
