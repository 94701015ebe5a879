"""What a person does in the app."""

from playwright.sync_api import expect


def upload(page, field, *paths):
    page.set_input_files(f"#{field}", list(paths))
    expect(page.locator(f"#{field}_progress")).to_have_text("Upload complete")


def open_panel(page, title):
    """Waits for the panel to unfold: a click on its moving contents can miss."""
    button = f".accordion-button:has-text('{title}')"
    page.click(button)
    page.wait_for_selector(f".accordion-item:has({button}) > .accordion-collapse.show")


def start(page, button="#run"):
    """Presses Run, and returns the name of the new analysis."""
    before = page.input_value("#job")
    page.click(button)
    expect(page.locator("#job")).not_to_have_value(before)
    return page.input_value("#job")


def run(page, button="#run"):
    """Runs an analysis to its end, and returns its report."""
    job = start(page, button)
    page.wait_for_selector(f"#report[src*='/{job}/']")
    report = page.frame_locator("#report")
    report.locator("body[data-ready]").wait_for()
    return report


def download(page, text, folder):
    with page.expect_download() as started:
        page.click(f"a:has-text('{text}')")
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path
