"""Stopping, threads, and the package as a program."""

import itertools
import json
import multiprocessing
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import maxclique

EXAMPLES = Path(__file__).parents[2] / "examples"
COMMAND = Path(sysconfig.get_path("scripts")) / "maxclique"
needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs fork or kill")
ENDLESS = nx.gnp_random_graph(600, 0.9, seed=1)
TRIPLES = nx.complete_multipartite_graph(*[3] * 20)


def test_a_time_limit_gives_a_bound_and_prints_nothing(capfd):
    result = maxclique.max_clique(ENDLESS, time_limit=0.2)
    assert (result.status, result.is_optimal) == ("time-limit", False)
    assert result.bound > result.size == result.weight > 0
    assert capfd.readouterr() == ("", "")


def test_ctrl_c_from_another_thread_shows_that_the_gil_is_free():
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        maxclique.max_clique(ENDLESS)


def test_an_observer_gets_progress_and_may_end_the_search():
    def observe(state):
        raise RuntimeError(state.bound > state.best > 0)

    with pytest.raises(RuntimeError, match="True"):
        maxclique.max_clique(ENDLESS, progress=observe)


def test_the_bound_falls_and_an_estimate_comes():
    class Seen(Exception):
        pass

    bounds = []

    def observe(state):
        if state.estimated_seconds is not None:
            assert state.estimated_seconds > 1000 * state.seconds
            bounds.append(state.bound)
            if state.bound < 0.9 * bounds[0]:
                raise Seen

    with pytest.raises(Seen):
        maxclique.max_clique(ENDLESS, progress=observe, time_limit=120)
    assert maxclique.max_clique(TRIPLES).estimated_seconds is None


def test_the_bar_goes_to_standard_error(capsys):
    maxclique.max_clique(ENDLESS, time_limit=1, progress=True)
    assert "branches, best" in capsys.readouterr().err


def test_the_first_of_billions_of_cliques_come_without_the_rest():
    cliques = itertools.islice(maxclique.all_max_cliques(TRIPLES), 10)
    assert len({tuple(clique) for clique in cliques if len(clique) == 20}) == 10


def test_a_list_that_is_cut_short_raises():
    with pytest.raises(TimeoutError, match="incomplete"):
        sum(1 for _ in maxclique.all_max_cliques(TRIPLES, time_limit=0.05))


@needs_posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_many_threads_and_forked_children():
    graphs = [nx.gnp_random_graph(120, 0.8, seed=seed) for seed in range(16)]
    expected = [maxclique.clique_number(graph, threads=1) for graph in graphs]
    with ThreadPoolExecutor(16) as threads:
        assert list(threads.map(maxclique.clique_number, graphs)) == expected
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map(maxclique.clique_number, graphs) == expected


def test_importing_brings_in_no_graph_library():
    code = "import maxclique, sys; print({'numpy', 'scipy', 'networkx'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_command_is_installed():
    output = subprocess.check_output([COMMAND, "solve", EXAMPLES / "planted.clq", "--json"])
    assert json.loads(output)["size"] == 14
    assert subprocess.run([COMMAND, "solve"], capture_output=True, check=False).returncode == 2


@needs_posix
def test_the_command_answers_ctrl_c_without_a_traceback():
    pipes = {stream: subprocess.PIPE for stream in ["stdin", "stdout", "stderr"]}
    with subprocess.Popen([COMMAND, "solve", "-"], text=True, **pipes) as child:
        # The graph overfills the pipe, so by the end of this the handlers are in place.
        child.stdin.write("\n".join(nx.generate_edgelist(ENDLESS, data=False)))
        child.send_signal(signal.SIGINT)
        stdout, stderr = child.communicate()
    assert (child.returncode, stdout[:11], "Traceback" in stderr) == (130, "Interrupted", False)


def test_ctrl_c_saves_a_checkpoint_that_the_next_call_takes_up(tmp_path):
    path = tmp_path / "saved"
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
        maxclique.max_clique(ENDLESS, checkpoint=path)
    saved = json.loads(path.read_text().partition("\n")[2])["root"]["search"]
    assert saved["open"]
    assert maxclique.max_clique(ENDLESS, checkpoint=path, time_limit=0).size >= len(saved["best"])
    with pytest.raises(ValueError, match="another graph"):
        maxclique.max_clique(TRIPLES, checkpoint=path)


def test_a_reproducible_result_does_not_depend_on_threads():
    graph = nx.gnp_random_graph(300, 0.6, seed=1)
    results = [maxclique.max_clique(graph, threads=n, reproducible=True) for n in (1, 2, 7)]
    assert results[0].vertices == results[1].vertices == results[2].vertices


def test_a_long_result_prints_briefly_and_safely():
    result = maxclique.max_independent_set([(f"<b>{leaf}", "hub") for leaf in range(5000)])
    for shown in (repr(result), result._repr_html_()):
        assert len(shown) < 2000 and "4,970 more" in shown
    assert "<b>" not in result._repr_html_()


def test_a_proof_is_written_or_its_absence_explained(tmp_path):
    stem = tmp_path / "petersen"
    result = maxclique.min_vertex_cover(nx.petersen_graph(), proof=stem)
    assert result.proof == (tmp_path / "petersen.opb", tmp_path / "petersen.pbp")
    assert "conclusion BOUNDS -4 " in result.proof[1].read_text()
    with pytest.warns(UserWarning, match="there is no proof"):
        assert maxclique.max_clique(ENDLESS, time_limit=0.1, proof=stem).proof is None
    with pytest.raises(ValueError, match="whole numbers"):
        maxclique.max_clique(ENDLESS, weight=lambda _: 0.5, proof=stem)
    with pytest.raises(FileNotFoundError):
        maxclique.max_clique(ENDLESS, proof=tmp_path / "absent" / "proof")
    assert not list(tmp_path.iterdir())
