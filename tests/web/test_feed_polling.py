"""A feed reader that polls the workbench while another program imports records."""

from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler

import feedparser

import permuterm


def paper(title, family, year):
    return {"title": title, "authors": [{"family": family, "given": "A"}], "year": year}


def poll(url, format, limit=50):
    """The id and title of each entry, in order."""
    address = f"{url}/alerts?name=Lind&format={format}&limit={limit}"
    feed = feedparser.parse(address, handlers=[ProxyHandler({})])
    assert (feed.status, feed.bozo) == (200, False)
    return [(entry.id, entry.title) for entry in feed.entries]


def test_a_feed_is_whole_at_every_poll_and_gains_only_the_new_item(serving, jsonl, tmp_path):
    catalog, known = permuterm.init(tmp_path / "shore"), paper("Kelp in storms", "Okafor", 2015)
    permuterm.add(catalog, jsonl(known))
    permuterm.watch(catalog, "Lind", words=["kelp"])
    arrivals = jsonl(paper("Kelp & <i>tides</i>", "Quist", 1990), paper("Moths", "Roth", 2016), known)

    with serving(catalog) as server, ThreadPoolExecutor(1) as importer:
        before = poll(server.url, "atom")
        assert [title for _, title in before] == ["Kelp in storms"]
        importing, meanwhile = importer.submit(permuterm.add, catalog, arrivals), []
        while not importing.done():
            meanwhile.append(poll(server.url, "atom"))
        importing.result()

        after = poll(server.url, "atom")
        assert [title for _, title in after] == ["Kelp & tides", "Kelp in storms"]
        assert after[1:] == before and after[0][0] != after[1][0]
        assert [each for each in meanwhile if each not in (before, after)] == []
        assert [id for id, _ in poll(server.url, "rss")] == [id for id, _ in after]
        assert poll(server.url, "atom", limit=1) == after[:1]  # though it is the older paper

    [unseen] = permuterm.alerts(catalog)
    assert len(unseen.clippings) == 1
