"""The blocks that read and write, and real time."""

import array
import math
import os
import re
import subprocess
import time
import unittest
import wave
from unittest import mock

from bench import Bench
from scenarios import block

# The grammar of RFC 5424, for one element of structured data.
SYSLOG = re.compile(r'<(\d{1,3})>1 (-|\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{1,6}Z) [!-~]+ [!-~]+ [!-~]+ [!-~]+ '
                    r'\[\w+@\d+((?: \w+="(?:[^"\\\]]|\\.)*")*)\] (.*)')
RATE = 22050


class Writing(Bench):
    def test_each_severity_has_its_priority(self):
        names = "Emergency Alert Critical Error Warn Notice Info Debug".split()
        blocks = {name: (block(name, file="run.log"), {"input": f"{code}:'text'"}, [])
                  for code, name in enumerate(names)}
        blocks["own"] = block("Logger", file="./run.log", severity="notice", facility=4), {"input": "9:1"}, []
        self.succeed("run", self.bench(blocks))
        lines = [SYSLOG.fullmatch(line) for line in self.load("run.log").splitlines()]
        self.assertEqual([int(line[1]) for line in lines], [*range(152, 160), 37])

    def test_a_log_line_is_one_line(self):
        model = self.model({"fire": block("SingleFire", item="'größe\nzwei'", time="86400 + 1/3"),
                            "log[1]": "Logger"}, ["fire.output -> log.input"])
        self.assertEqual(SYSLOG.fullmatch(self.succeed("run", model).stderr[:-1]).groups(),
                         ("158", "1970-01-02T00:00:00.333333Z", ' time="259201/3" model="log[0\\]"',
                          "\ufeffgröße\\nzwei"))

    def writers(self):
        return self.model({"tick[6]": block("FunctionGenerator", function="[index, count]", dt="1 + index % 2", limit=8),
                           "writer[6]": block("FileWriter", file="all.txt"),
                           "log[6]": block("Info", file="'log' + text(index % 2)"),
                           "beep[6]": block("Sound", file="all.wav", frequency="300 + 100 * index", speed=10)},
                          [f"tick[index].output -> {name}[index].input" for name in ("writer", "log", "beep")])

    def written(self):
        return [(self.folder / name).read_bytes() for name in ("all.txt", "log0", "log1", "all.wav")]

    def test_shared_files_are_the_same_across_ranks_and_checkpoints(self):
        model = self.writers()
        self.succeed("run", model)
        whole = self.written()
        self.assertEqual(whole[0].decode().splitlines(),
                         [f"[{i}, {now // (1 + i % 2)}]" for now in range(15) for i in range(6)
                          if now % (1 + i % 2) == 0 and now // (1 + i % 2) < 8])
        self.succeed("run", model, "--until", "3", "--checkpoint", "saved", "--partition", "round-robin", ranks=4)
        for _ in range(2):  # The second time, the files have gone past the checkpoint.
            self.succeed("run", model, "--resume", "saved")
            self.assertEqual(self.written(), whole)
        self.succeed("run", model, "--replications", "3", ranks=2)
        self.assertEqual(self.written(), whole)

    def test_a_file_is_emptied_unless_it_is_appended_to(self):
        self.save("a", "old"), self.save("b", "old")
        self.succeed("run", self.bench({
            "a": (block("FileWriter", file="a"), {}, []),
            "b": (block("FileWriter", file="b", append=True, newline=False), {"input": "0:1 0:'x'"}, [])}))
        self.assertEqual((self.load("a"), self.load("b")), ("", "old1x"))

    def test_files_that_the_run_uses_are_not_overwritten(self):
        model = self.model({"w": block("FileWriter", file="./m.json")})
        before = self.load(model)
        self.refuse(1, ["run", model], "would overwrite")
        self.assertEqual(self.load(model), before)
        self.refuse(1, ["run", self.model({"w": block("FileWriter", file="no/folder")})], "no/folder")


class Reading(Bench):
    def test_text_is_decoded_and_bytes_are_kept(self):
        self.save("text", "größe\r\n".encode("utf-16"))
        self.save("bytes", bytes(range(256)))
        components, couplings = {}, []
        for name in "text", "bytes":
            components |= {f"{name}_name": block("SingleFire", item=f"'{name}'"),
                           name: block("FileReader", binary=name == "bytes"),
                           f"{name}_copy": block("FileWriter", file=f"{name}.copy", newline=False)}
            couplings += [f"{name}_name.output -> {name}.filename", f"{name}.contents -> {name}_copy.input"]
        self.succeed("run", self.model(components, couplings), "--partition", "round-robin", ranks=2)
        self.assertEqual((self.load("text.copy"), (self.folder / "bytes.copy").read_bytes()),
                         ("größe\n", bytes(range(256))))

    def test_what_is_no_file_fails_the_run(self):
        os.mkfifo(self.folder / "pipe")
        for name in "pipe", "missing":
            model = self.bench({"r": (block("FileReader"), {"filename": f"1:'{name}'"}, [])})
            self.refuse(1, ["run", model], name, "no such regular file")

    def test_a_listener_polls(self):
        self.save("level", " 2.5\r\n")
        self.succeed("run", self.bench({
            "a": (block("Listener", file="level", limit=3), {"dt": "1:2"}, ["listen"]),
            "b": (block("Listener", file="missing", limit=3), {}, ["listen"]),
            "c": (block("Listener", function="now * 2", limit=2), {}, ["listen"])}), "--output", "out.csv")
        self.assertEqual(self.outputs(), {"a/listen": "0:2.5 1:2.5 3:2.5", "c/listen": "0:0 1:2"})


class Sounds(Bench):
    def samples(self, name):
        with wave.open(str(self.folder / name)) as sound:
            self.assertEqual(sound.getparams()[:3], (1, 2, RATE))
            return [level / 32767 for level in array.array("h", sound.readframes(sound.getnframes()))]

    @staticmethod
    def strength(samples, frequency):
        turn = 2j * math.pi * frequency / RATE
        return 2 * abs(sum(level * math.e ** (turn * i) for i, level in enumerate(samples))) / len(samples)

    def test_tones_are_mixed_at_their_times(self):
        sound = block("Sound", file="s.wav", frequency="value", volume=0.25, duration=0.4, condition="value > 0")
        self.succeed("run", self.bench({"s": (sound, {"input": "0.8:500 0.8:800 3:0"}, [])}))
        samples = self.samples("s.wav")
        self.assertEqual((len(samples), max(samples[:int(0.8 * RATE)])), (1.2 * RATE, 0))
        for frequency, expected in (500, 0.25), (800, 0.25), (650, 0):
            self.assertAlmostEqual(self.strength(samples[int(0.8 * RATE):], frequency), expected, delta=0.01)

    def test_part_of_a_recording_is_played(self):
        with wave.open(str(self.folder / "ramp.wav"), "wb") as sound:
            sound.setparams((2, 2, 8000, 0, "NONE", ""))
            sound.writeframes(array.array("h", [4 * (i // 2) for i in range(16000)]).tobytes())
        sound = block("Sound", file="s.wav", recording="ramp.wav", volume=1, **{"from": 0.5})
        self.succeed("run", self.bench({"s": (sound, {"input": "0:1"}, [])}))
        samples = self.samples("s.wav")
        self.assertEqual(len(samples), RATE / 2)
        self.assertAlmostEqual(samples[RATE // 4], 24000 / 32768, 3)
        self.save("ramp.wav", "RIFF")
        self.refuse(1, ["run", "m.json"], "ramp.wav", "PCM")

    def test_an_hour_is_the_limit(self):
        self.refuse(1, ["run", self.bench({"s": (block("Sound", file="s.wav"), {"input": "1e9:1"}, [])})], "an hour")

    def test_only_a_run_in_real_time_plays(self):
        player = self.folder / self.save("player", "#!/bin/sh\ncat > played.wav\n")
        player.chmod(0o755)
        model = self.bench({"s": (block("Sound", file="s.wav"), {"input": "0.1:1"}, [])})
        with mock.patch.dict(os.environ, EXADEVS_PLAYER=str(player)):
            self.succeed("run", model)
            self.assertFalse((self.folder / "played.wav").exists())
            self.succeed("run", model, "--realtime")
        self.assertEqual(self.samples("played.wav"), self.samples("s.wav")[RATE // 10:])
        with mock.patch.dict(os.environ, EXADEVS_PLAYER=str(self.folder / "missing")):
            self.assertIn("cannot be started", self.succeed("run", model, "--realtime").stderr)


class RealTime(Bench):
    def test_a_paced_run_is_no_quicker_than_the_clock_and_has_the_same_result(self):
        model = self.bench({"t": (block("Timer"), {"start": "1:1 2:2 50:3"}, ["finished"])})
        words = [model, "--until", "8", "--digest", "--partition", "round-robin"]
        for ranks in None, 2:
            paced = self.summary(*words, "--speed", "20", ranks=ranks)
            self.assertGreaterEqual(paced["run_seconds"], 0.4)
            self.assertEqual(paced["digest"], self.summary(*words)["digest"])
        self.refuse(2, ["run", model, "--speed", "0"], "--speed")

    def test_a_resumed_run_does_not_wait_for_the_past(self):
        model = self.bench({"t": (block("Timer", dt=0.1), {"start": "1e6:1"}, [])})
        self.succeed("run", model, "--until", "1e6", "--checkpoint", "saved")
        self.assertEqual(self.summary(model, "--resume", "saved", "--realtime")["end_time"], "1000000.1")

    def test_a_listener_sees_a_change_that_answers_the_models_own_output(self):
        model = self.model({"ask": block("SingleFire", time=0.05), "write": block("FileWriter", file="asked"),
                            "ear": block("Listener", file="answer", dt=0.01), "stop": "Halt"},
                           ["ask.output -> write.input", "ear.listen -> stop.input"])
        with subprocess.Popen([self.program, "run", model, "--realtime", "--until", "60"], cwd=self.folder,
                              stdout=subprocess.PIPE, text=True) as run:
            while run.poll() is None and not ((self.folder / "asked").exists() and self.load("asked")):
                time.sleep(0.005)
            self.save("answer", "yes")
            self.assertRegex(run.communicate()[0], r"stop.item +yes")


if __name__ == "__main__":
    unittest.main()
