import pytest


@pytest.fixture
def page(browser):
    """Fails the test on a script error, or on anything that the page's policy refuses."""
    context = browser.new_context()
    opened, errors = context.new_page(), []
    opened.on("pageerror", lambda error: errors.append(str(error)))
    opened.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
    yield opened
    context.close()
    assert not errors
