import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from conftest import PEERS

import alphagame

unix = pytest.mark.skipif(os.name == "nt", reason="it uses signals and fork")
MINUTES_OF_TRIALS = 10**6


def test_a_missing_program_is_explained(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("ALPHAGAME_PROGRAM", str(tmp_path / "none"))
    with pytest.raises(alphagame.ProgramError, match="go install"):
        alphagame.loads(PEERS)


def test_the_program_ends_with_its_game() -> None:
    game = alphagame.loads(PEERS)
    process = game._program._line.process
    del game
    assert process.poll() == 0
    with alphagame.loads(PEERS) as game:
        game._program._line.process.kill()
        with pytest.raises(alphagame.ProgramError, match="ended"):
            game.solve()
    with pytest.raises(alphagame.ProgramError, match="closed"):
        game.solve()


def test_threads_share_a_game(game: alphagame.Game) -> None:
    profiles = np.random.default_rng(1).random((200, 3))
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(game.gradient, profiles)), [game.gradient(x) for x in profiles])


@unix
def test_ctrl_c_leaves_the_game_usable(game: alphagame.Game) -> None:
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        game.sweep(trials=MINUTES_OF_TRIALS)
    assert game.solve().verified


@unix
def test_no_process_outlives_a_killed_python() -> None:
    script = f"""
import alphagame, os, threading
game = alphagame.loads({PEERS!r})
threading.Timer(1, os.kill, [os.getpid(), 9]).start()
game.sweep(trials={MINUTES_OF_TRIALS})"""
    # The program shares Python's standard error, which is read to its end only once both have gone.
    ended = subprocess.run([sys.executable, "-c", script], stderr=subprocess.PIPE, timeout=60)
    assert (ended.returncode, ended.stderr) == (-signal.SIGKILL, b"")


@unix
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_worker_loads_its_own_game(game: alphagame.Game) -> None:
    def work() -> None:
        with pytest.raises(alphagame.ProgramError, match="each worker"):
            game.solve()
        assert alphagame.loads(PEERS).solve().verified

    worker = multiprocessing.get_context("fork").Process(target=work)
    worker.start()
    worker.join()
    assert worker.exitcode == 0 and game.solve().verified
