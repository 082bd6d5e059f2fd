"""A task as bytes, with the contents of its files, and its result as bytes, with the notes that it logged."""

import logging
import os
import pickle
import tempfile
from importlib import import_module
from logging.handlers import BufferingHandler
from typing import Any

from exactflow.batches.tasks import Task
from exactflow.errors import ExactflowError, InputError
from exactflow.formats.files import display_name, read_bytes

VERSION = import_module("exactflow").__version__
LOGGER = logging.getLogger("exactflow")


def pack(task: Task) -> bytes:
    """Raises `InputError` if one of the files cannot be read."""
    contents = {key: read_bytes(path) for key in task.files if (path := task.keywords[key]) is not None}
    names = {key: display_name(task.keywords[key]) for key in contents}
    bare = task._replace(keywords={key: value for key, value in task.keywords.items() if key not in contents})
    return pickle.dumps((VERSION, bare, contents, names))


def answer(parcel: bytes, scratch: str) -> bytes:
    """Do a packed task, in a worker process. Messages name the files as the user did, not their copies here."""
    version, task, contents, names = pickle.loads(parcel)
    if version != VERSION:
        mismatch = f"{task.name}: the worker has exactflow {VERSION}, not {version}; install the same"
        return pickle.dumps((InputError(mismatch), []))
    paths: dict[str, str] = {}

    def renamed(message: str) -> str:
        for key, path in paths.items():
            message = message.replace(display_name(path), names[key])
        return message

    notes = BufferingHandler(capacity=2**62)
    LOGGER.addHandler(notes)
    try:
        with tempfile.TemporaryDirectory(dir=scratch) as folder:
            for key in names:
                paths[key] = os.path.join(folder, f"{key}.input")
                with open(paths[key], "wb") as file:
                    file.write(contents.pop(key))
            result = task._replace(keywords=task.keywords | paths).attempt()
        if isinstance(result, ExactflowError):
            result = type(result)(renamed(str(result)))
        return pickle.dumps((result, [renamed(note.getMessage()) for note in notes.buffer]))
    except Exception as cause:
        return pickle.dumps((task.failure(cause), []))
    finally:
        LOGGER.removeHandler(notes)


def unpack(reply: bytes) -> Any:
    """The result in a worker's reply. Its notes are logged here, as if the task had run here."""
    result, notes = pickle.loads(reply)
    for note in notes:
        LOGGER.warning("%s", note)
    return result
