// Files that go through the browser, and not through the server.

export function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** By its byte-order mark, or as UTF-8, or else as its XML declaration says. Never by a guess. */
export async function textOf(file: File): Promise<string> {
  if (file.size > 1 << 20)
    throw new Error(`${file.name} is larger than the editor's limit of 1 MiB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const wide = isLittle ? "utf-16le" : first === 0 || first === 0xfe ? "utf-16be" : undefined;
  const head = String.fromCharCode(...bytes.slice(0, 100));
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head)?.[1] ?? "utf-8";
  for (const encoding of wide ? [wide] : ["utf-8", declared]) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, "\n");
    } catch {
      // The next one may fit.
    }
  }
  throw new Error(`${file.name} is in neither UTF-8 nor UTF-16. Save it as UTF-8.`);
}
