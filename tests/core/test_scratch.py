"""Nothing temporary is left behind, however the process ends. It could hold keys."""

import signal
import subprocess
import sys
import time
from textwrap import dedent

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")

KILLED_AT_THE_FIRST_KEY = """
import os, signal, sys
from hardball.cli import main

replace, number = os.replace, getattr(signal, sys.argv.pop(1))

def dying(source, target):
    if ".key." in str(target) or sys.argv[1] == "generate":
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


IMPORTS = """
import faulthandler, os, signal, threading
from hardball.core import scratch
from hardball.formats import atomic_write
"""


def run(folder, code):
    subprocess.run([sys.executable, "-c", IMPORTS + dedent(code)], cwd=folder, check=True, capture_output=True)
    return (folder / "file").read_text()


def test_the_library_leaves_even_a_handler_from_c_alone(tmp_path):
    code = """
        faulthandler.register(signal.SIGTERM)
        with atomic_write("file") as file:
            file.write("whole")
        signal.raise_signal(signal.SIGTERM)
    """
    assert run(tmp_path, code) == "whole"


def test_a_command_keeps_its_file_through_an_ignored_signal_a_dying_child_and_a_thread(tmp_path):
    code = """
        def write_aside():
            with atomic_write("aside") as aside:
                aside.write("whole")

        scratch.clean_up_on_signals()
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        (thread := threading.Thread(target=write_aside)).start()
        thread.join()
        with atomic_write("file") as file:
            signal.raise_signal(signal.SIGHUP)
            if os.fork() == 0:
                signal.raise_signal(signal.SIGTERM)
            os.wait()
            file.write(open("aside").read())
        assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    """
    assert run(tmp_path, code) == "whole"
