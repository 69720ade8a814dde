"""Steps that the browser tests share."""

from playwright.sync_api import expect

PATIENCE = 120_000  # milliseconds

expect.set_options(timeout=PATIENCE)


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def settled(page, message):
    expect(page.locator("#message")).to_contain_text(message)
    expect(page.locator("body.busy")).to_have_count(0)
