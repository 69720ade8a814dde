"""The folder through which tasks exchange data, on one machine or on a cluster."""

import pickle
import shutil
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from permuterm.model.checksums import is_intact, write_checksums
from permuterm.model.diagnostics import writing_to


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

    def keep_volume(self, number: int, folder: Path) -> None:
        """Make a finished `folder` that of a volume."""
        self.volume(number).parent.mkdir(exist_ok=True)
        if not self.volume(number).exists():  # a cluster may run a task twice
            write_checksums(folder, listing := self.draft())
            listing.replace(self.volume(number).with_suffix(".json"))
            folder.rename(self.volume(number))

    def has_volume(self, number: int) -> bool:
        """Whether an earlier attempt left this volume whole. One that is damaged is deleted."""
        if is_intact(self.volume(number), self.volume(number).with_suffix(".json")):
            return self.volume(number).is_dir()
        shutil.rmtree(self.volume(number), ignore_errors=True)
        return False

    def draft(self) -> Path:
        """A path that no other task has, not even the same task run again after a worker was lost."""
        return self.work / f"draft-{uuid.uuid4().hex}"

    def save(self, name: str, value: object) -> None:
        draft = self.draft()
        with writing_to(self.work / name):
            draft.write_bytes(pickle.dumps(value, pickle.HIGHEST_PROTOCOL))
        draft.replace(self.work / name)

    def has(self, name: str) -> bool:
        return (self.work / name).exists()

    def load(self, name: str) -> Any:
        """Unpickle what this run saved. `work` is emptied at the start, so no one else's pickle is opened."""
        return pickle.loads((self.work / name).read_bytes())
