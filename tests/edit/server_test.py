"""The server of `exadevs edit`, asked with plain requests."""

import http.client
import json
import os
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

from support import EXADEVS, ROOT, TIMEOUT, Case

EXAMPLES = ROOT / "examples"
LIGHT = (EXAMPLES / "traffic-light.yaml").read_text()


def model(components, couplings="[]", top=""):
    return (f"exadevs: 1\nmain: M\n{top}\ntypes:\n  M:\n    outputs: [out]\n"
            f"    components: {components}\n    couplings: {couplings}\n")


class Editor(Case):
    program = EXADEVS

    def start(self, name, *words, **variables):
        (self.folder / "tmp").mkdir(exist_ok=True)
        environment = {**os.environ, "BROWSER": "", "DISPLAY": "", "WAYLAND_DISPLAY": "",
                       "TMPDIR": str(self.folder / "tmp"), **variables}
        self.process = subprocess.Popen([EXADEVS, "edit", name, *words], cwd=self.folder, text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment)
        self.addCleanup(self.end, self.process)
        self.address = urlsplit(self.process.stdout.readline().strip())
        self.assertEqual(self.address.hostname, "127.0.0.1")

    def end(self, process):
        process.terminate()
        self.assertEqual(process.wait(TIMEOUT), 0)
        process.stdout.close()
        process.stderr.close()

    def request(self, path, body=None, headers=(), query=None, method=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.address.port, timeout=TIMEOUT)
        self.addCleanup(connection.close)
        connection.request(method or ("GET" if body is None else "POST"),
                           f"{path}?{self.address.query if query is None else query}",
                           json.dumps(body) if isinstance(body, dict) else body,
                           {"Content-Type": "application/json", **dict(headers)})
        response = connection.getresponse()
        response.text = response.read().decode()
        return response

    def ask(self, path, body=None):
        response = self.request(path, body)
        self.assertEqual(response.status, 200, response.text)
        return json.loads(response.text)

    def store(self, text):
        return self.ask("/save", {"text": text, "revision": self.ask("/file")["revision"]})

    def errors(self, text):
        findings = self.ask("/check", {"text": text})["findings"]
        return " ".join(found["message"] for found in findings if found["severity"] == "error")

    def files(self):
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*"))


class Guards(Editor):
    def setUp(self):
        super().setUp()
        self.start(self.save("m.yaml", LIGHT))
        self.change = {"text": "exadevs: 1\n", "revision": self.ask("/file")["revision"]}

    def tearDown(self):
        self.assertEqual(self.load("m.yaml"), LIGHT)

    def test_it_listens_on_loopback_only(self):
        listening = self.execute(["ss", "-Hltn", f"sport = :{self.address.port}"]).stdout
        self.assertEqual([line.split()[3] for line in listening.splitlines()], [self.address.netloc])
        self.assertIn("Editing m.yaml", self.process.stderr.readline())
        self.assertIn(f"ssh -N -L {self.address.port}:{self.address.netloc} ", self.process.stderr.readline())
        self.refuse(2, ["edit", "m.yaml", "--no-browser", "--port", str(self.address.port)], "cannot listen")

    def test_every_path_needs_the_token_of_this_launch(self):
        earlier = self.address.query
        self.start("m.yaml")
        for query in ["", "token=", "ticket=", earlier, self.address.query[:-1], self.address.query + "0"]:
            for path, body in [("/", None), ("/file", None), ("/timeline", None), ("/stop", {}),
                               ("/save", self.change), ("/check", self.change), ("/run", self.change)]:
                self.assertEqual(self.request(path, body, query=query).status, 403, (path, query))

    def test_host_and_origin(self):
        port = self.address.port
        for name, value in [("Host", f"site.invalid:{port}"), ("Host", "localhost.site.invalid"),
                            ("Host", "127.0.0.1:1@site.invalid"), ("Host", ""), ("Origin", "null"),
                            ("Origin", "http://site.invalid"), ("Origin", "http://127.0.0.1:1")]:
            self.assertEqual(self.request("/save", self.change, {name: value}).status, 403, value)
            self.assertEqual(self.request("/file", None, {name: value}).status, 403, value)
        tunnel = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
        self.assertEqual(self.request("/file", None, tunnel).status, 200)

    def test_it_serves_no_other_file(self):
        for path in ["/m.yaml", "/../m.yaml", "/file/../m.yaml"]:
            self.assertEqual(self.request(path).status, 404)
        self.assertIn("default-src 'none'", self.request("/").getheader("Content-Security-Policy"))

    def test_bad_requests(self):
        for status, body, headers in [
            (400, "{", {}), (400, "[]", {}), (400, '{"text": 1, "revision": ""}', {}), (400, "[" * 9999, {}),
            (400, {**self.change, "text": "\0"}, {}), (400, {**self.change, "text": "#" * (2**20 + 1)}, {}),
            (413, " " * (2**22 + 1), {}), (415, "", {"Content-Type": "text/plain"}),
            (400, "", {"X-Filler": "x" * 2**16}),
        ]:
            self.assertEqual(self.request("/save", body, headers).status, status, (str(body)[:40], headers))
        self.assertEqual(self.request("/file", method="DELETE").status, 501)

    def test_a_browser_may_hang_up(self):
        connection = http.client.HTTPConnection("127.0.0.1", self.address.port, timeout=TIMEOUT)
        connection.request("POST", "/check?" + self.address.query, json.dumps({"text": LIGHT}),
                           {"Content-Type": "application/json"})
        connection.close()
        self.assertEqual(self.errors(LIGHT), "")


class Starting(Editor):
    def test_what_cannot_be_edited(self):
        (self.folder / "folder.yaml").mkdir()
        for name, phrase in [("m.gps", ".xml"), ("devstone", ".yaml"), ("no/m.yaml", "folder does not exist"),
                             ("folder.yaml", "not a regular file"), (self.save("b.yaml", b"a\x01b"), "binary"),
                             (self.save("big.yaml", "#" * (2**20 + 1)), "1 MiB")]:
            self.refuse(2, ["edit", name, "--no-browser"], name, phrase)

    def test_the_browser_gets_an_address_that_works_once(self):
        browser = self.folder / self.save("browser", '#!/bin/sh\necho "$1" >part && mv part "$OPENED"\n')
        browser.chmod(0o755)
        self.start("m.yaml", "--no-browser", BROWSER=str(browser), OPENED="unwanted")
        self.start("m.yaml", BROWSER=str(browser), OPENED="opened")
        for _ in range(100 * TIMEOUT):
            if (self.folder / "opened").exists():
                break
            time.sleep(0.01)
        ticket = urlsplit(self.load("opened").strip()).query
        self.assertNotIn(self.address.query.partition("=")[2], ticket)
        self.assertEqual(self.request("/", query=ticket).getheader("Location"), "/?" + self.address.query)
        self.assertEqual(self.request("/", query=ticket).status, 403)
        self.assertEqual(self.files(), ["browser", "opened", "tmp"])


class Saving(Editor):
    def test_a_new_file_appears_only_when_saved(self):
        self.start("new.yaml")
        self.assertEqual((self.ask("/file"), self.files()), ({"text": "", "revision": ""}, ["tmp"]))
        self.store(LIGHT)
        self.assertEqual((self.load("new.yaml"), self.files()), (LIGHT, ["new.yaml", "tmp"]))

    def test_it_replaces_the_target_of_a_link_and_keeps_the_mode(self):
        real = self.folder / self.save("real.yaml", LIGHT)
        real.chmod(0o640)
        (self.folder / "link.yaml").symlink_to("real.yaml")
        self.start("link.yaml")
        with open(real) as reader:
            self.store("exadevs: 1\n")
            self.assertEqual(reader.read(), LIGHT)
        self.assertTrue((self.folder / "link.yaml").is_symlink())
        self.assertEqual((real.read_text(), real.stat().st_mode & 0o777), ("exadevs: 1\n", 0o640))

    def test_a_change_on_disk_is_not_overwritten(self):
        self.start("m.yaml")
        for other in [LIGHT, LIGHT.replace("45", "46")]:
            revision = self.ask("/file")["revision"]
            self.save("m.yaml", other)
            self.assertEqual(self.request("/save", {"text": "x", "revision": revision}).status, 409)
            self.assertEqual(self.load("m.yaml"), other)

    def test_the_encoding_and_line_ends_stay(self):
        text = "# Светофор на пешеходном переходе, который переключается кнопкой\n" + LIGHT
        for encoding, end, *words in [("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n"),
                                      ("utf-16-be", "\r"), ("cp1251", "\r\n", "--encoding", "cp1251")]:
            with self.subTest(encoding):
                self.start(self.save("m.yaml", text.replace("\n", end).encode(encoding)), *words)
                self.assertEqual(self.ask("/file")["text"], text)
                self.assertEqual(self.store(text + "# да\n")["remark"], "")
                self.assertEqual((self.folder / "m.yaml").read_bytes(),
                                 (text + "# да\n").replace("\n", end).encode(encoding))

    def test_a_detected_code_page_stays(self):
        text = "# Le feu piéton s'arrête à côté de l'école, où les élèves traversent\n" + LIGHT
        self.start(self.save("m.yaml", text.encode("cp1252")))
        self.store(self.ask("/file")["text"].replace("45", "50"))
        self.assertEqual((self.folder / "m.yaml").read_bytes(), text.replace("45", "50").encode("cp1252"))

    def test_text_beyond_the_code_page_is_not_lost(self):
        self.start(self.save("m.yaml", "# é\n".encode("cp1252")), "--encoding", "cp1252")
        self.assertIn("UTF-8", self.store("# é 信号\n")["remark"])
        self.assertEqual(self.ask("/file")["text"], "# é 信号\n")


class OtherFiles(Editor):
    def test_only_files_named_at_the_start_or_allowed_are_read(self):
        for name in ["named", "unnamed", "allowed/in", "allowed-not/in"]:
            (self.folder / name).parent.mkdir(exist_ok=True)
            self.save(name + ".yaml", "exadevs: 1\ntypes: {T: {states: {s: {}}}}\n")
            self.save(name + ".gps", (EXAMPLES / "gpss/repair.gps").read_text())
        for extension in [".yaml", ".gps"]:
            (self.folder / f"allowed/link{extension}").symlink_to(f"../unnamed{extension}")

        def using(types, program):
            return model(f"{{t: T, g: {{type: Gpss, program: {program}.gps}}}}", top=f"include: {types}.yaml")

        self.start(self.save("m.yaml", using("named", "named")), "--allow-files", "allowed")
        for name in ["named", "allowed/in"]:
            self.assertEqual(self.errors(using(name, name)), "")
        for name in ["unnamed", "allowed/../unnamed", "allowed/link", "allowed-not/in", "absent"]:
            for text in [using(name, "named"), using("named", name)]:
                self.store(text)
                self.assertIn("reads only the files", self.errors(text))
                self.assertEqual(len(self.ask("/check", {"text": text})["included"]), "named.yaml" in text.split())
                self.assertIn("reads only the files", self.ask("/run", {"text": text})["error"])

    def test_blocks_neither_write_nor_read(self):
        self.start("m.yaml")
        self.save("private.txt", "private")
        source = "g: {type: ConstantGenerator, value: \"'private.txt'\", limit: 1}"
        for block in ["FileWriter", "Logger", "Sound", "TableCollector"]:
            text = model(f"{{{source}, b: {{type: {block}, file: private.txt}}, c: {{type: {block}, file: new}}}}",
                         "[g.output -> b.input, g.output -> c.input, g.output -> out]")
            self.assertEqual(self.errors(text), "")
            self.assertEqual(self.ask("/run", {"text": text})["outputs"], "time,port,value\n0,out,private.txt\n")
        for text in [model(f"{{{source}, b: FileReader}}", "[g.output -> b.filename, b.contents -> out]"),
                     model("{b: {type: Listener, file: private.txt, limit: 1}}", "[b.listen -> out]")]:
            self.assertEqual(self.errors(text), "")
            self.assertIn("reads no files", self.ask("/run", {"text": text})["error"])
        self.assertEqual((self.load("private.txt"), self.files()), ("private", ["private.txt", "tmp"]))


class Running(Editor):
    def setUp(self):
        super().setUp()
        self.start("m.yaml")

    def test_a_run_equals_that_of_the_command_line(self):
        text = (EXAMPLES / "blocks/processors.yaml").read_text()
        self.succeed("run", self.save("copy.yaml", text), "gap=3", "--seed", "7", "--until", "40", "--output", "o")
        outcome = self.ask("/run", {"text": text, "settings": {"seed": "7", "until": "40", "parameters": ["gap=3"]}})
        self.assertEqual(outcome["outputs"], self.load("o"))
        self.assertGreater(outcome["outputs"].count("\n"), 3)
        self.assertIn("sandbox", self.request("/timeline").getheader("Content-Security-Policy"))

    def test_bad_settings_are_named(self):
        for settings, start in [({"until": "soon"}, "--until: "), ({"seed": "-1"}, "--seed: "),
                                ({"input": "time,port,value\n1,buton,1\n"}, "input events:2")]:
            outcome = self.ask("/run", {"text": LIGHT, "settings": settings})
            self.assertTrue(outcome["error"].startswith(start), outcome)

    def test_an_endless_run_ends_at_the_limit_with_its_timeline(self):
        outcome = self.ask("/run", {"text": model("{g: ConstantGenerator}")})
        self.assertIn("limit of", outcome["stopped"])
        self.assertTrue(outcome["hasTimeline"])

    def test_a_run_can_be_stopped(self):
        slow = ("exadevs: 1\ntypes: {A: {variables: {x: 0}, states: {s: "
                "{lasts: 1, internal: {do: {x: sum(range(20000))}}}}}}")
        with ThreadPoolExecutor() as pool:
            running = pool.submit(self.ask, "/run", {"text": slow})
            while not running.done():
                self.ask("/stop", {})
                time.sleep(0.05)
        self.assertEqual(running.result()["stopped"], "Stopped.")
        self.assertEqual(self.files(), ["tmp"])


if __name__ == "__main__":
    unittest.main()
