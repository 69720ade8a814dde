from dataclasses import dataclass

import pytest

from permuterm.model.diagnostics import Reporter
from permuterm.readers import Accepted, read


@dataclass
class Result:
    accepted: list
    rejections: list
    warnings: list

    @property
    def records(self):
        return [each.record for each in self.accepted]

    @property
    def titles(self):
        return [record.title for record in self.records]

    @property
    def only(self):
        assert (len(self.records), self.rejections, self.warnings) == (1, [], [])
        return self.records[0]

    def warns(self, words):
        return any(words in str(warning) for warning in self.warnings)


@pytest.fixture(scope="session")
def read_paths():
    def read_paths(*paths, **columns):
        reporter = Reporter()
        outcomes = list(read(paths, reporter, columns=columns))
        accepted = [each for each in outcomes if isinstance(each, Accepted)]
        rejections = [each.diagnostic for each in outcomes if not isinstance(each, Accepted)]
        return Result(accepted, rejections, reporter.warnings)

    return read_paths


@pytest.fixture(scope="session")
def read_text(tmp_path_factory, read_paths):
    """Read files that hold the given texts or bytes. Their names say nothing of their formats."""
    folder = tmp_path_factory.mktemp("exports")

    def read_text(*contents, **columns):
        paths = [folder / f"export-{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_paths(*paths, **columns)

    return read_text
