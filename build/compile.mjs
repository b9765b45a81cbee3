// Compiles the .py files of the zip job.sources with Pyodide's own Python, into the zip job.output.
import { readFileSync, writeFileSync } from "node:fs";

import { interpreter, job, loader, loadScript, main, makeEngine } from "./node-engine.mjs";

await main(async () => {
  // Once the standard library has been compiled, starting from it is quicker.
  const pyodide = job.archives.length
    ? await interpreter.startAfresh(await makeEngine(job.archives))
    : await loader.loadPyodide({ indexURL: job.pyodide });
  pyodide.FS.writeFile("/tmp/sources.zip", readFileSync(job.sources));
  loadScript(pyodide, "compile_modules.py").get("compile_zip")("/tmp/sources.zip", "/tmp/compiled.zip", job.lean);
  writeFileSync(job.output, pyodide.FS.readFile("/tmp/compiled.zip"));
});
