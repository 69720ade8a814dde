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

    def volume(self, name: str) -> Path:
        """The folder of a volume's files. It exists only once they are all there."""
        return self.folder / "volumes" / name

    def keep_volume(self, name: str, folder: Path) -> None:
        """Make a finished `folder` that of a volume."""
        self.volume(name).parent.mkdir(exist_ok=True)
        if not self.volume(name).exists():  # a cluster may run a task twice
            write_checksums(folder, listing := self.draft())
            listing.replace(self.volume(name).with_suffix(".json"))
            folder.rename(self.volume(name))

    def has_volume(self, name: str) -> bool:
        """Whether an earlier attempt left this volume whole. One that is damaged is deleted."""
        if is_intact(self.volume(name), self.volume(name).with_suffix(".json")):
            return self.volume(name).is_dir()
        shutil.rmtree(self.volume(name), ignore_errors=True)
        return False

    def draft(self) -> Path:
        """A path that no other task has, not even the same task run again after a worker was lost."""
        return self.work / f"draft-{uuid.uuid4().hex}"

    def save(self, name: str, value: object) -> None:
        draft = self.draft()
        with writing_to(self.work / name), draft.open("wb") as file:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
        draft.replace(self.work / name)

    def has(self, name: str) -> bool:
        return (self.work / name).exists()

    def load(self, name: str) -> Any:
        """Unpickle what this run saved. `work` is emptied at the start, so no one else's pickle is opened."""
        with (self.work / name).open("rb") as file:
            return pickle.load(file)
