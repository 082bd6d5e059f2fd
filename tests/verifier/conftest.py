import tests.verifier.false_fields  # noqa: F401  (It adds to HONEST, which is then the same whichever tests are run.)


def pytest_configure(config):
    config.addinivalue_line("markers", "unmutated: too slow to be run on every mutant of the verifier")
