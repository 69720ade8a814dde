"""Similarity of meaning, from a sentence-embedding model. It needs the extra `permuterm[meaning]`."""

import hashlib
import uuid
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from permuterm.catalog import cache
from permuterm.catalog.folder import Catalog
from permuterm.model.diagnostics import PermutermError, Reporter

Vectors = NDArray[np.float32]

_LIBRARIES = ("onnxruntime", "tokenizers", "huggingface_hub")
_MODEL_FILES = ("onnx/model.onnx", "model.onnx")
_TOKENIZER = "tokenizer.json"
_LONGEST = 256  # tokens
_BATCH, _SAVED_EVERY = 64, 8192
_CANDIDATES = 500  # titles that are given a score
_HINT = "check the setting meaning.model"


class Embedder:
    """Gives unit vectors for texts, and keeps those of titles and terms in the catalog's cache."""

    def __init__(self, catalog: Catalog, reporter: Reporter) -> None:
        if not is_installed():
            raise PermutermError(
                "meaning needs libraries that are not installed", hint='pip install "permuterm[meaning]"'
            )
        self._reporter = reporter
        with reporter.stage("Loading the model"):
            self._model = _model(*_files(catalog.settings.meaning.model, catalog.path))
        self._folder = catalog.cache / "meaning" / self._model.name

    def most_like(self, text: str, titles: Sequence[str]) -> dict[int, float]:
        """The places of the titles nearest to a text, each with its cosine less that of the last of them."""
        if not titles:
            return {}
        cosines = self.vectors(titles) @ self._model.vectors([text])[0]
        nearest = np.argsort(-cosines, kind="stable")[:_CANDIDATES]
        return dict(zip(nearest.tolist(), (cosines[nearest] - cosines[nearest[-1]]).tolist(), strict=True))

    def vectors(self, texts: Sequence[str]) -> Vectors:
        """A row for each text. Only those that the cache lacks are worked out."""
        keys = [int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest()) for text in texts]
        stored = list(filter(None, map(_read, sorted(self._folder.glob("[!.]*.npz")))))
        known = {key for held, _ in stored for key in held.tolist()}
        lacking = {key: text for key, text in zip(keys, texts, strict=True) if key not in known}
        waiting = sorted(lacking, key=lambda key: len(lacking[key]))  # a batch is padded to its longest
        with self._reporter.stage("Reading for meaning", len(waiting)) as advance:
            for start in range(0, len(waiting), _SAVED_EVERY):
                some = waiting[start : start + _SAVED_EVERY]
                made = self._model.vectors([lacking[key] for key in some]).astype(np.float16)
                stored.append((np.array(some, np.uint64), made))
                self._keep(*stored[-1])
                advance(len(some))
        held, rows = (np.concatenate(column) for column in zip(*stored, strict=True))
        order = np.argsort(held)
        places = order[np.searchsorted(held, np.array(keys, np.uint64), sorter=order)]
        found: Vectors = rows[places].astype(np.float32)
        return found

    def _keep(self, keys: NDArray[np.uint64], vectors: NDArray[np.float16]) -> None:
        draft = self._folder / f".{uuid.uuid4().hex}.npz"
        with suppress(OSError):  # a full or read-only disk
            self._folder.mkdir(parents=True, exist_ok=True)
            np.savez(draft, keys=keys, vectors=vectors)
            draft.rename(draft.with_name(draft.name[1:]))


def is_installed() -> bool:
    return all(map(find_spec, _LIBRARIES))


def has_been_used(catalog: Catalog) -> bool:
    return (catalog.cache / "meaning").is_dir() and is_installed()


class _Model:
    def __init__(self, weights: Path, tokenizer: Path) -> None:
        import onnxruntime
        from tokenizers import Padding, Tokenizer, Truncation

        self._session = onnxruntime.InferenceSession(str(weights), providers=["CPUExecutionProvider"])
        editable = Tokenizer.from_file(tokenizer)
        editable.padding, editable.truncation = Padding(), Truncation(max_length=_LONGEST)
        self._tokenizer = editable.compile()
        with weights.open("rb") as file:
            file.seek(weights.stat().st_size // 2)
            self.name = cache.key(weights.stat().st_size, file.read(2**20), tokenizer.read_bytes())[:16]

    def vectors(self, texts: Sequence[str]) -> Vectors:
        return np.concatenate([self._batch(texts[at : at + _BATCH]) for at in range(0, len(texts), _BATCH)])

    def _batch(self, texts: Sequence[str]) -> Vectors:
        """The mean of the vectors of each text's tokens."""
        encoded = self._tokenizer.encode_batch([text.encode(errors="replace").decode() for text in texts])
        ids = np.array([each.ids for each in encoded], np.int64)
        mask = np.array([each.attention_mask for each in encoded], np.int64)
        given = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        inputs = {each.name: given[each.name] for each in self._session.get_inputs()}
        output = self._session.run(None, inputs)[0]
        sums = (output * mask[:, :, None]).sum(axis=1) if output.ndim == 3 else output
        vectors: Vectors = (sums / np.linalg.norm(sums, axis=1, keepdims=True)).astype(np.float32)
        return vectors


@lru_cache(maxsize=1)
def _model(weights: Path, tokenizer: Path) -> _Model:
    try:
        model = _Model(weights, tokenizer)
        model.vectors(["a trial"])
    except Exception as error:  # both libraries raise classes of their own, straight from Exception
        cause = " ".join(str(error).split())
        raise PermutermError(f"is no sentence-embedding model ({cause})", str(weights), hint=_HINT) from error
    return model


def _files(name: str, catalog: Path) -> tuple[Path, Path]:
    """The weights and the tokenizer: in a folder of that name, or else from Hugging Face."""
    if (folder := catalog / Path(name).expanduser()).is_dir():
        weights = next((folder / file for file in _MODEL_FILES if (folder / file).is_file()), None)
        if not (weights and (folder / _TOKENIZER).is_file()):
            raise PermutermError(f"lacks model.onnx or {_TOKENIZER}", str(folder), hint=_HINT)
        return weights, folder / _TOKENIZER
    return _downloaded(name, _MODEL_FILES[0]), _downloaded(name, _TOKENIZER)


def _downloaded(name: str, file: str) -> Path:
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    try:
        held = try_to_load_from_cache(name, file)
        return Path(held if isinstance(held, str) else hf_hub_download(name, file))
    except Exception as error:  # its own errors, and those of its HTTP client
        cause = str(error).strip().partition("\n")[0]
        message = f"the model {name} is no folder, and its {file} cannot be downloaded ({cause})"
        raise PermutermError(message, hint=_HINT) from error


def _read(file: Path) -> tuple[NDArray[np.uint64], NDArray[np.float16]] | None:
    try:
        with np.load(file) as stored:
            return stored["keys"], stored["vectors"]
    except (OSError, ValueError, KeyError, EOFError, BadZipFile):
        with suppress(OSError):
            file.unlink()
        return None
