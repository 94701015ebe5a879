import pytest

from tests.report.browser import chromium, watched_page


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened


@pytest.fixture
def show(browser, tmp_path):
    """Writes a result and opens its report, which may ask for no other address."""
    report = tmp_path / "out" / "report.html"
    with watched_page(browser, report.as_uri()) as page:

        def opened(result):
            result.write(report.parent)
            page.goto(report.as_uri())
            page.wait_for_selector("body[data-ready]")
            return page

        yield opened
