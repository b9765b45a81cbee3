// Starts Python on job.archives, prepares the app, and writes its memory to job.output as a gzip archive.
// The files of the modules that are now in that memory, and needn't be shipped, are listed in job.imported.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { interpreter, job, loadScript, main, makeEngine } from "./node-engine.mjs";

await main(async () => {
  const { header, body } = await interpreter.takeSnapshot(await makeEngine(job.archives), (pyodide) => {
    writeFileSync(job.imported, loadScript(pyodide, "prepare_snapshot.py").get("prepare")());
  });
  const json = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  writeFileSync(job.output, gzipSync(Buffer.concat([length, json, ...body]), { level: 8 }));
});
