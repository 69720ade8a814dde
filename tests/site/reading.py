"""Serving the site, and waiting for what a reader of it sees."""

from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pypdfium2

IN_VIEW = """(selector) => {
  const found = document.querySelector(selector), box = found?.getClientRects()[0];
  const middle = box && document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
  return found?.contains(middle);
}"""


def searched(tab):
    tab.wait_for_selector(".found[aria-busy=false]", state="attached")
    return tab.inner_text("main")


def in_view(tab, selector):
    """Wait until the element is on the screen, and nothing covers it."""
    return tab.wait_for_function(IN_VIEW, arg=selector)


def settled(tab):
    """Wait until the page's scripts have put the reader in her place, and have noted it."""
    tab.wait_for_function("history.state?.place")


@contextmanager
def served(folder):
    """The address of a plain web server for the folder, which lets a browser cache all that it sends."""

    class Handler(SimpleHTTPRequestHandler):
        def send_head(self):
            del self.headers["If-Modified-Since"]  # two builds may fall within one second
            return super().send_head()

        def end_headers(self):
            self.send_header("Cache-Control", "max-age=3600")
            super().end_headers()

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def printed_text(tab, **options):
    """The text of each sheet."""
    sheets = pypdfium2.PdfDocument(tab.pdf(prefer_css_page_size=True, **options))
    return [sheet.get_textpage().get_text_range() for sheet in sheets]
