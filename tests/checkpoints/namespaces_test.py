"""A full disk and a network, each in namespaces that end with the test."""

import json
import os
import subprocess
import unittest
from pathlib import Path

from harness import POST, Case, support


class Isolated(Case):
    def isolate(self, *kinds):
        """Returns the id of a process in new namespaces, and the command that enters them."""
        if os.geteuid() != 0 or self.execute(["unshare", *kinds, "true"]).returncode != 0:
            self.skipTest("only root can make namespaces, and in a container not always")
        holder = subprocess.Popen(["unshare", *kinds, "sh", "-c", "echo; exec cat"],
                                  stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.addCleanup(holder.communicate)
        self.assertEqual(holder.stdout.readline(), b"\n")
        return holder.pid, ["nsenter", "--target", str(holder.pid), *kinds]

    def must(self, *command):
        done = self.execute(command)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout


class FullDisk(Isolated):
    def test_the_previous_checkpoint_stays_usable(self):
        pid, enter = self.isolate("--mount")
        self.must(*enter, "mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", self.folder)
        disk = Path(f"/proc/{pid}/root{self.folder}")
        self.saved = disk / "saved"
        self.summary(*POST, "--until", "30", "--checkpoint", self.saved, ranks=2)
        before = sorted(self.saved.rglob("*"))

        # Each file takes a page, so the disk fills at each of a save's four files in turn.
        for pages, victim in enumerate(["rank-", "rank-", "common.bin", "checkpoint.json"]):
            (disk / "ballast").write_bytes(b"")
            room = os.statvfs(disk)
            (disk / "ballast").write_bytes(bytes((room.f_bavail - pages) * room.f_frsize))
            self.refuse(1, ["run", *POST, "--until", "45", "--resume", self.saved,
                            "--checkpoint", self.saved],
                        "could not be saved", victim, "No space left", ranks=2)
            self.assertEqual(sorted(self.saved.rglob("*")), before)
        self.assert_resumes(*POST, "--until", "60")


@support.needs_open_mpi
class Network(Isolated):
    def test_tcp_between_two_hosts_gives_the_digest_of_shared_memory(self):
        (near, at_near), (far, at_far) = (self.isolate("--net", "--uts") for _ in range(2))
        self.must(*at_near, "ip", "link", "add", "name", "wire", "type", "veth",
                  "peer", "name", "wire", "netns", str(far))
        for number, enter in [(1, at_near), (2, at_far)]:
            self.must(*enter, "hostname", f"node{number}")
            self.must(*enter, "ip", "address", "add", f"192.0.2.{number}/24", "dev", "wire")
            for device in ["lo", "wire"]:
                self.must(*enter, "ip", "link", "set", device, "up")
        # It stands in for ssh, whose first argument is the host.
        agent = self.folder / self.save("agent", f'shift\nexec {" ".join(at_far)} sh -c "$*"\n')

        def over_tcp(*words):
            return json.loads(self.must(
                *at_near, support.MPIEXEC, "--host", "192.0.2.1,192.0.2.2", "-n", "2",
                "--mca", "plm_rsh_agent", f"sh {agent}", "--mca", "btl", "self,tcp",
                "--mca", "btl_tcp_if_include", "wire", "--mca", "oob_tcp_if_include", "wire",
                self.program, "run", *words, "--json"))

        words = ["phold", "lps=256", "--digest", "--until"]
        remote = over_tcp(*words, "100")
        self.assert_same_run(remote, self.summary(*words, "100", ranks=2))
        wire = Path(f"/proc/{near}/net/dev").read_text().partition("wire:")[2].split()
        received, sent = int(wire[0]), int(wire[8])
        self.assertGreater(remote["remote_messages"], 1000)
        self.assertGreater(received + sent, 24 * remote["remote_messages"])

        over_tcp(*words, "50", "--checkpoint", "saved")
        self.assert_same_run(self.summary(*words, "100", "--resume", "saved", ranks=3), remote)


if __name__ == "__main__":
    unittest.main()
