"""Steps on the catalog's screen."""

from playwright.sync_api import expect


def drop(page, **files):
    """Choose CSV files, each given by its name and its lines."""
    chosen = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": "\n".join([*lines, ""]).encode()}
        for name, lines in files.items()
    ]
    page.locator("[type=file]").set_input_files(chosen)
    expect(page.get_by_role("heading", name="Check the columns")).to_be_focused()


def store(page, heading="Stored as import"):
    """Add the files that wait, and give their report."""
    page.get_by_role("button", name="Add the records").click()
    report = page.locator(".import-report")
    expect(report).to_be_focused()
    expect(report.locator("h2")).to_contain_text(heading)
    return report
