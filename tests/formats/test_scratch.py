"""Nothing temporary is left behind, however the process ends. It could hold keys."""

import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from hardball.formats import atomic_write

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")

KILLED_AT_THE_FIRST_KEY = """
import os, signal, sys
from hardball.cli import main

replace, number = os.replace, getattr(signal, sys.argv.pop(1))

def dying(source, target):
    if ".key." in str(target):
        os.kill(os.getpid(), number)
    replace(source, target)

os.replace = dying
main()
"""
FOLDERS = [["set", "mycielski", "--blind", "-o", "set"], ["exercises", "ada", "--seed", "1", "-o", "."]]
FILE = ["generate", "mycielski", "-o", "a.json", "--key", "a.key.json"]


def kill(folder, name, arguments):
    done = subprocess.run([sys.executable, "-c", KILLED_AT_THE_FIRST_KEY, name, *arguments], cwd=folder, check=False)
    assert done.returncode == -getattr(signal, name)


def left_in(folder):
    return [path.name for path in folder.iterdir() if path.name != "keys" or any(path.iterdir())]


@pytest.mark.parametrize(("name", "arguments"), [*(("SIGTERM", a) for a in (*FOLDERS, FILE)), ("SIGHUP", FILE)])
def test_a_signal_leaves_nothing_by_the_time_the_process_ends(tmp_path, name, arguments):
    kill(tmp_path, name, arguments)
    assert left_in(tmp_path) == []


@pytest.mark.parametrize("arguments", FOLDERS)
def test_a_folder_goes_even_after_sigkill(tmp_path, arguments):
    kill(tmp_path, "SIGKILL", arguments)
    deadline = time.monotonic() + 60
    while left_in(tmp_path) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert left_in(tmp_path) == []


def write(path, during=lambda: None):
    with atomic_write(path) as file:
        during()
        file.write("whole")
    return path.read_text()


def test_a_programs_own_handler_is_left_alone(tmp_path):
    caught, before = [], signal.signal(signal.SIGTERM, signal.SIG_DFL)
    try:
        write(tmp_path / "first")
        assert signal.signal(signal.SIGTERM, lambda number, frame: caught.append(number)) == signal.SIG_DFL
        assert write(tmp_path / "second", lambda: signal.raise_signal(signal.SIGTERM)) == "whole"
        assert caught == [signal.SIGTERM]
    finally:
        signal.signal(signal.SIGTERM, before)


def test_a_thread_can_write_too(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(write, tmp_path / "file").result() == "whole"
