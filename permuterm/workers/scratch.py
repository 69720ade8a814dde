"""The folder through which tasks exchange data, on one machine or on a cluster."""

import pickle
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Scratch:
    folder: Path

    @property
    def work(self) -> Path:
        """The folder for intermediate files, which every run makes again."""
        return self.folder / "work"

    def volume(self, number: int) -> Path:
        """The folder of a volume's files. It exists only once they are all there."""
        return self.folder / "volumes" / str(number)

    def draft(self) -> Path:
        """A path that no other task has, not even the same task run again after a worker was lost."""
        return self.work / f"draft-{uuid.uuid4().hex}"

    def save(self, name: str, value: object) -> None:
        draft = self.draft()
        draft.write_bytes(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        draft.replace(self.work / name)

    def load(self, name: str) -> Any:
        """Unpickle what this run saved. `work` is emptied at the start, so no one else's pickle is opened."""
        return pickle.loads((self.work / name).read_bytes())
