"""Steps that the browser tests share."""

import re
import shutil

from playwright.sync_api import expect

PATIENCE = 120_000  # milliseconds

expect.set_options(timeout=PATIENCE)


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


def settled(page, message):
    expect(page.locator("#message")).to_contain_text(message)
    expect(page.locator("body.busy")).to_have_count(0)


def area(page, start):
    page.wait_for_load_state()  # a click before the scripts have run would do nothing
    return page.locator(f'#leaf g[aria-label^="{start}"]')


def choose(page, start, action):
    area(page, start).click()
    page.locator("#entry summary:visible", has_text=re.compile(f"^{action}")).first.click()


def answer(page, label, text):
    page.locator("#entry details[open]").get_by_label(label).fill(text)
    press(page, "Enter")


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    return shutil.copy(
        download.value.path(), download.value.path().with_name(download.value.suggested_filename)
    )
