"""The man page and the completion scripts, in the programs that read them."""

import os
import re
import shlex
import shutil
import unittest

from support import EXADEVS, ROOT, Case

# A line up to the cursor, and all that is offered there.
OFFERS = {
    "ex": ["explore", "export"],
    "run t": ["tick-counter", "traffic-light", "trials", "two words.yaml"],
    "run --until 5 --json dev": ["devstone"],
    "run --che": ["--checkpoint", "--checkpoint-every"],
    "edit --tas": [],
    "run --semantics c": ["classic", "complete-bags"],
    "sweep --semantics c": ["classic", "complete-bags"],
    "run --semantics=cl": ["classic"],
    "run --time s": ["safe-float"],
    "sweep --time s": [],
    "explore --method ": ["bounds", "exact"],
    "run --input t": ["table.csv", "trials", "two words.yaml"],
    "run --resume t": ["trials"],
    "run devstone wi": ["width="],
    "run --seed=3 devstone width=3 dep": ["depth="],
    "run devstone width=t": [],
    "help completion ": ["bash", "fish", "zsh"],
    "help ma": ["man"],
}

# Types a line and a tab into an interactive shell, whose compadd also writes what matches.
ZSH = r"""
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell 'fpath=($PWD/functions $fpath); autoload compinit; compinit -D -u; bindkey -e
compadd() { local -a got; [[ ${@[1,(i)--]} == *-[ADO]\ * ]] || builtin compadd -O got "$@"
  print -rl -- $got >>offers; builtin compadd "$@" }'
for line; do
  zpty -w shell "exadevs $line"$'\t\C-a\C-k'"print -l -- ---- >>offers"
done
zpty -w shell exit
while zpty -r shell; do :; done >/dev/null
"""


class Help(Case):
    program = EXADEVS

    def commands(self):
        listed = self.succeed("--help").stdout.partition("Subcommands:")[2].partition("\n\n")[0]
        return {name: re.findall(r"^  (--[a-z-]+)", self.succeed(name, "--help").stdout, re.M)
                for name in re.findall(r"^  ([a-z]+) ", listed, re.M) if name != "help"}

    def test_the_manual_names_every_option(self):
        page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
        links = {command: target
                 for label, target in re.findall(r"\[(`[^\]]*`)\]\(([a-z-]+\.md)", page)
                 for command in re.findall(r"`(\w+)`", label)}
        commands = self.commands()
        self.assertIn("--tree-of", commands["explore"])
        for command, options in commands.items():
            self.assertRegex(page, rf"(?m)^exadevs {command} ")
            text = page + (ROOT / "docs" / links.get(command, "command-line.md")).read_text("utf-8")
            self.assertEqual(set(options) - set(re.findall(r"--[a-z-]+", text)), set(), command)

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_man_page_has_every_option_under_its_command(self):
        self.save("exadevs.1", self.succeed("help", "man").stdout)
        done = self.execute(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", "exadevs.1"])
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        parts = re.split(r"^   ([a-z]+)$", done.stdout, flags=re.M)
        sections = dict(zip(parts[1::2], parts[2::2]))
        for command, options in self.commands().items():
            self.assertCountEqual(re.findall(r"^ {7}(--[a-z-]+)", sections[command], re.M), options)
        self.assertIn("'cells[0:8]'", done.stdout)
        self.assertRegex(done.stdout, r"fast=0.1\s+period")

    def test_mistakes(self):
        self.refuse(2, ["help", "completion"], "bash, zsh or fish")
        self.refuse(2, ["help", "completion", "bsh"], "Did you mean 'bash'?")
        self.refuse(2, ["help", "man", "run"], "nothing more")


class Completion(Case):
    program = EXADEVS

    def prepare(self, shell):
        if not shutil.which(shell):
            self.skipTest("needs " + shell)
        for folder in "trials", "functions":
            (self.folder / folder).mkdir()
        self.save("two words.yaml", "")
        self.save("table.csv", "")
        return self.save("functions/_exadevs", self.succeed("help", "completion", shell).stdout)

    def compare(self, printed):
        offers = [sorted(set(filter(None, part.splitlines()))) for part in printed.split("----\n")]
        self.assertEqual(dict(zip(OFFERS, offers)), OFFERS)

    def run_shell(self, *command):
        done = self.execute(command, env={**os.environ, "HOME": str(self.folder / "functions")})
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_bash(self):
        script = f"source {self.prepare('bash')}; read -ra spec < <(complete -p exadevs)\n"
        for line in OFFERS:
            words = ["exadevs", *line.replace("=", " = ").split(" ")]
            script += (f"COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}\n"
                       '"${spec[-2]}"; printf "%s\\n" "${COMPREPLY[@]}" ----\n')
        self.compare(self.run_shell("bash", "-c", script))

    def test_zsh(self):
        self.prepare("zsh")
        self.run_shell("zsh", "-f", "-c", ZSH, "zsh", *OFFERS)
        self.compare(self.load("offers").replace("\\ ", " "))

    def test_fish(self):
        script = f"source {self.prepare('fish')}\n" + "".join(
            f"complete -C 'exadevs {line}'; echo ----\n" for line in OFFERS)
        printed = self.run_shell("fish", "--no-config", "-c", script)
        self.compare(re.sub(r"(?m)^--semantics=|/?\t.*|/$", "", printed))


if __name__ == "__main__":
    unittest.main()
