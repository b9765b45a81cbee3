// Starts Python on job.archives, prepares the app, and writes its memory to job.output as a gzip archive.
// The files of the modules that are now in that memory, and needn't be shipped, are listed in job.imported.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { interpreter, job, main, makeEngine } from "./node-engine.mjs";

// Freezing spares every later collection a walk through all that the imports made.
const PREPARE = `
import gc, importlib, json, re, sys
import poibin.ui.bridge

poibin.ui.bridge.prepare()
importlib.invalidate_caches()
gc.collect()
gc.freeze()
json.dumps([getattr(vars(module).get("__spec__"), "origin", None) for module in list(sys.modules.values()) if hasattr(module, "__dict__")])
`;

await main(async () => {
  const { header, body } = await interpreter.takeSnapshot(await makeEngine(job.archives), (pyodide) => {
    writeFileSync(job.imported, pyodide.runPython(PREPARE));
  });
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  writeFileSync(job.output, gzipSync(Buffer.concat([length, json, ...body]), { level: 7, memLevel: 9 }));
});
