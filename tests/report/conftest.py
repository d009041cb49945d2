import pytest


@pytest.fixture
def context_options():
    return {}


@pytest.fixture
def page(browser, context_options):
    """Fails the test on a script error, or on anything that the page's own policy refuses."""
    context = browser.new_context(**context_options)
    opened, errors = context.new_page(), []
    opened.on("pageerror", lambda error: errors.append(str(error)))
    opened.on("console", lambda line: "-src" in line.text and errors.append(line.text))
    yield opened
    context.close()
    assert not errors
