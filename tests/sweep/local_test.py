"""Sweeps under mpirun, their folders and their reports."""

import json
import os
import shlex
import subprocess
import unittest
from unittest import mock

from support import EXADEVS, ROOT, TIMEOUT, needs_open_mpi
from sweeping import AWKWARD, AWKWARD_FOLDER, SweepCase, listed


class Grids(SweepCase):
    def test_a_grid_gives_the_counts_of_the_formula(self):
        self.program = EXADEVS
        done = self.succeed("sweep", "devstone", "type=HI", "width=3,5", "depth=4",
                            "--ranks", "2,1", "--digest")
        self.assertIn("digests agree across rank counts for 2 sets", done.stdout)
        self.assertEqual(
            [(row["width"], row["ranks"], row["status"], row["agrees"], row["results.internal"])
             for row in self.table()],
            [(str(w), str(ranks), "ok", "true", str(w * (w - 1) // 2 * 3 + 1))
             for w in (3, 5) for ranks in (1, 2)])
        page = self.page()
        self.assertEqual(page.tags.count("figure"), 4)
        self.assertFalse(page.attributes & {"src", "href"})
        for phrase in ("exadevs sweep devstone type=HI width=3,5", os.uname().nodename,
                       self.succeed("--version").stdout.strip()):
            self.assertIn(phrase, page.text)

    def test_only_what_is_missing_is_run(self):
        def times():
            return [path.stat().st_mtime_ns for path in sorted(self.folder.glob("*/runs/*/exit"))]

        self.succeed("sweep", "size=4")
        before = times()
        self.assertIn("0 of 1 run", self.succeed("sweep", "ring", "--seed", "1", "size=4").stderr)
        self.assertIn("1 of 2 runs", self.succeed("sweep", "fault=none", "size=3,4").stderr)
        self.assertEqual(times()[:1], before)
        self.assertEqual(self.column("results.ticks"), ["40", "30"])
        self.save("sweep/runs/2/summary.json", self.load("sweep/runs/2/summary.json")[:-9])
        self.succeed("report", "sweep")
        self.assertEqual(self.column("status"), ["ok", "failed"])
        self.assertIn("1 of 2 runs", self.succeed("sweep", "size=3,4").stderr)
        self.assertEqual(self.column("status"), ["ok", "ok"])

    def test_weak_scaling(self):
        done = self.succeed("sweep", "size=3", "--weak", "size", "--ranks", "1,2", "status=mine")
        self.assertEqual(self.column("size"), ["3", "6"])
        self.assertEqual(self.column("atomics"), ["3", "6"])
        self.assertEqual(self.column("parameter.status"), ["mine", "mine"])
        self.assertIn("agreement is not confirmed", done.stdout)
        self.assertIn("Scaled speed-up", self.page().text)

    def test_a_model_file_gets_the_options_of_run(self):
        self.program = EXADEVS
        self.save("a light.yaml", (ROOT / "examples/traffic-light.yaml").read_text())
        self.save("in put.csv", "time,port,value\n3,button,1\n")
        words = ["a light.yaml", "--input", "in put.csv", "--until", "100/3", "--seed", "7",
                 "--semantics", "classic", "--partition", "blocks", "--digest"]
        self.succeed("sweep", *words, "--ranks", "2")
        alone = self.summary(*words)
        swept = json.loads(self.load("sweep/runs/1/summary.json"))
        for key in ("digest", "end_time", "seed", "semantics"):
            self.assertEqual(swept[key], alone[key])
        self.save("in put.csv", "time,port,value\n4,button,1\n")
        self.refuse(2, ["sweep", *words], "different sweep", "--input")
        self.save("a light.yaml", self.load("a light.yaml") + "\n# changed\n")
        self.refuse(2, ["sweep", *words], "different sweep", "the model")

    def test_values_stay_text(self):
        self.succeed("sweep", listed("text", AWKWARD), "--out", AWKWARD_FOLDER)
        self.check_awkward_values(AWKWARD_FOLDER)

    def test_the_devstone_set(self):
        done = self.execute([ROOT / "experiments/devstone", "--ranks", "1,4", "--dry-run"],
                            env={**os.environ, "EXADEVS": str(EXADEVS)})
        commands = [shlex.split(line) for line in done.stdout.splitlines()
                    if line.startswith("mpirun")]
        self.assertEqual(len({tuple(command) for command in commands}), 24, done.stderr)
        self.assertEqual(commands[-1][1:3] + commands[-1][-3:],
                         ["-n", "4", "depth=20", "type=HOmod", "width=4"])
        self.assertEqual(set(self.column("status")), {"missing"})


class Failures(SweepCase):
    def test_a_failed_run_is_a_row_that_says_why(self):
        done = self.fail_with("sweep", "fault=throws,dies,none", "--ranks", "2")
        self.assertEqual(self.column("status"), ["failed", "killed", "ok"])
        self.assertRegex(self.column("reason")[0], "^exit status 1: .*the spring broke$")
        self.assertRegex(self.column("reason")[1], "^signal 9")
        self.assertIn("the spring broke", done.stderr)
        self.assertIn("the spring broke", self.page().text)

    def test_a_broken_pipe_does_not_hide_the_signal_that_caused_it(self):
        self.save("launch", "#!/bin/sh\necho 'srun: error: one: task 1: Killed' >&2; exit 141\n")
        (self.folder / "launch").chmod(0o755)
        self.fail_with("sweep", "--ranks", "2", "--launcher", "./launch")
        self.assertRegex(self.column("reason")[0], "^signal 9")

    @needs_open_mpi
    def test_a_refusal_of_the_launcher_comes_with_its_remedy(self):
        launchers = {"--oversubscribe": "env -u OMPI_MCA_rmaps_base_oversubscribe mpirun -H localhost:1"}
        if os.geteuid() == 0:
            launchers["--allow-run-as-root"] = "env -u OMPI_ALLOW_RUN_AS_ROOT mpirun"
        for remedy, launcher in launchers.items():
            self.fail_with("sweep", "--ranks", "2", "--launcher", launcher)
            self.assertIn(f"--launcher 'mpirun {remedy}'", self.column("reason")[0])

    def test_a_run_over_its_time(self):
        self.save("slow", "")
        self.fail_with("sweep", "--until", "1e9", "--time", "500ms")
        self.assertEqual(self.column("status"), ["timeout"])

    def test_an_interrupted_sweep_continues(self):
        self.save("slow", "")
        words = ["sweep", "--until", "2000", "--repeat", "2"]
        with subprocess.Popen([self.program, *words], cwd=self.folder, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL) as sweep:
            try:
                self.await_start()
                self.refuse(2, words, "another sweep is at work")
            finally:
                sweep.terminate()
            self.assertEqual(sweep.wait(TIMEOUT), 1)
        self.assertEqual(self.column("status"), ["cancelled", "missing"])
        (self.folder / "slow").unlink()
        self.succeed(*words)
        self.assertEqual(self.column("status"), ["ok", "ok"])

    def test_disagreement_is_loud(self):
        done = self.fail_with("sweep", "fault=result,state", "--ranks", "1,2", "--digest")
        self.assertIn("RESULTS DISAGREE", done.stderr)
        self.assertEqual(self.column("agrees"), ["false"] * 4)
        self.assertRegex(self.column("reason")[1], r": results.ticks is 42, not 41$")
        self.assertRegex(self.column("reason")[3], r": digest is \w{16}, not \w{16}$")
        self.assertIn("RESULTS DISAGREE", self.page().text)
        self.fail_with("report", "sweep")

    def test_mistakes_are_refused_before_anything_is_written(self):
        many = ",".join(map(str, range(2, 400)))
        for line, phrase in {
            "rnig": "Did you mean 'ring'?",
            "szie=3,4": "Did you mean 'size'?",
            "size=3,x": "size=x",
            "size=3,": "size=:",
            "size=3,3": "given twice",
            "size=3 size=4": "given twice",
            "ring size": "NAME=V1,V2",
            "size:text=3:a,4": "needs 2 values",
            "fault=none,thorws": "Did you mean 'throws'?",
            "text=\x01": "control character",
            f"size={many} text={many}": "more than 100000 runs",
            "--repeat 4000000000": "more than 100000 runs",
            "ranks=1,2": "--ranks 1,2",
            "--ranks 1,0": "--ranks",
            "--ranks 1,,2": "--ranks",
            "--repeat 0": "--repeat",
            "--weak size": "size=100",
            "text=a --weak text": "not a number",
            "--until 5m": "not a unit",
            "--input -": "regular file",
            "--partition debug": "--slurm-partition",
            "--launcher ./absent": "cannot find the launcher",
            "--time 30": "10min",
            "--time 1-12": "2-00:00:00",
            "--account mine": "--account needs --slurm",
            "--slurm --dry-run --wait": "nothing to --wait for",
            "--slurm --dry-run --time 1h --signal-ahead 1h": "shorter than --time",
            "--slurm --dry-run --sbatch array=1": "the sweep decides",
            "--slurm --dry-run --account a\nb": "one line",
        }.items():
            with self.subTest(line[:50]):
                self.refuse(2, ["sweep", *line.split(" ")], phrase)
        self.refuse(2, ["sweep"], "without mpirun or srun", ranks=1)
        self.assertEqual(list(self.folder.iterdir()), [])


class Folders(SweepCase):
    def test_another_sweep_or_format_is_refused(self):
        self.succeed("sweep")
        manifest = self.load("sweep/sweep.json")
        for words in (["--seed", "2"], ["--until", "3"], ["--digest"],
                      ["--warm-up", "1"], ["--replications", "2"],
                      ["--weak", "size", "size=2"]):
            self.refuse(2, ["sweep", *words], "different sweep", words[0])
        self.assertEqual(self.load("sweep/sweep.json"), manifest)
        self.save("sweep/sweep.json", json.dumps({**json.loads(manifest), "version": 2}))
        self.refuse(2, ["report", "sweep"], "format 2")
        self.save("sweep/sweep.json", manifest[:-20])
        self.refuse(2, ["sweep"], "sweep.json", "damaged")
        self.refuse(2, ["report", "."], "not a sweep's folder")
        self.save("results.csv", "mine")
        self.refuse(2, ["sweep", "--out", "."], "would be overwritten")

    def test_the_figures_of_a_folder_of_format_1(self):
        runs = [(2, 12), (2, 8), (2, 7), (8, 2), (8, 3)]
        for number, (ranks, seconds) in enumerate(runs, 1):
            (self.folder / f"old/runs/{number}").mkdir(parents=True)
            self.save(f"old/runs/{number}/exit", "0\n")
            self.save(f"old/runs/{number}/summary.json", json.dumps({
                "model": "m", "transitions": 600, "run_seconds": seconds, "build_seconds": 1,
                "sync_rounds": 0, "remote_messages": 0, "wait_seconds": [0] * ranks,
                "peak_rss_bytes": [3 << 20] + [1 << 20] * (ranks - 1), "results": {}}))
        self.save("old/sweep.json", json.dumps({
            "format": "exadevs sweep", "version": 1, "id": "0", "model": "m", "settings": {},
            "weak": [], "names": [], "defaults": {}, "invocations": [], "scripts": 0,
            "runs": [{"series": {}, "values": {}, "ranks": ranks, "repeat": 1, "script": "",
                      "task": 0} for ranks, _ in runs]}))
        self.succeed("report", "old")
        self.assertEqual(self.page("old").rows[1:], [
            ["m", "2", "3", "8", "7 – 12", "2", "100", "75", "3", "4"],
            ["", "8", "2", "2.5", "2 – 3", "6.67", "83.3", "250", "3", "10"]])

    def test_scripts_are_written_where_there_is_no_slurm(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.refuse(2, ["sweep", "--slurm"], "cannot find sbatch")
            self.succeed("sweep", "--slurm", "--dry-run", "--ranks", "3", "--repeat", "1001",
                         "--tasks-per-node", "2", "--time", "1-00:30:00", "--signal-ahead", "5min")
        first, second = sorted(self.folder.glob("sweep/jobs/*.sbatch"))
        for line in ("array=0-999", "ntasks=3", "nodes=2", "time=24:30:00", "signal=B:USR1@300"):
            self.assertIn(f"\n#SBATCH --{line}\n", first.read_text())
        self.assertIn("\n#SBATCH --array=0-0\n", second.read_text())

    def test_jobs_that_slurm_has_forgotten_or_cannot_be_asked_about(self):
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.succeed("sweep", "--slurm", "--dry-run", "--repeat", "3")
            for run in (1, 2):
                (self.folder / f"sweep/runs/{run}").mkdir(parents=True)
                self.save(f"sweep/runs/{run}/job", f"7_{run - 1}\n")
            self.save("sweep/jobs/1-ranks-1_0.log", "JOB 8 CANCELLED AT noon DUE TO TIME LIMIT")
            self.succeed("report", "sweep")
            self.assertEqual(self.column("status"), ["timeout", "queued", "missing"])
            (self.folder / self.save("squeue", "#!/bin/sh\n")).chmod(0o755)
            self.succeed("report", "sweep")
            self.assertEqual(self.column("status"), ["timeout", "lost", "missing"])

    def test_the_guide_has_every_option(self):
        guide = (ROOT / "docs/clusters.md").read_text(encoding="utf-8")
        options = [line.split()[0] for line in self.succeed("sweep", "--help").stdout.splitlines()
                   if line.startswith("  --")]
        self.assertIn("--slurm", options)
        self.assertEqual([option for option in options if f"`{option}" not in guide], [])


unittest.main()
