"""What a page keeps alive, from a heap snapshot. Counts by class show a leak too small to see in the size."""

import json
from collections import Counter

# V8's own records are named anew in each snapshot. The others fill caches and buffers of a fixed size in Chromium.
UNCOUNTED = ("system /", "blink::ComputedStyle", "blink::HeapVectorBacking", "blink::ScriptTiming", "Performance")


def live_objects(page):
    """The number of objects that the scripts and the browser's engine hold, by class."""
    tools = page.context.new_cdp_session(page)
    chunks = []
    tools.on("HeapProfiler.addHeapSnapshotChunk", lambda event: chunks.append(event["chunk"]))
    tools.send("HeapProfiler.takeHeapSnapshot")
    tools.detach()
    snapshot = json.loads("".join(chunks))
    layout, nodes = snapshot["snapshot"]["meta"], snapshot["nodes"]
    fields, types = layout["node_fields"], layout["node_types"][0]
    columns = (nodes[fields.index(field) :: len(fields)] for field in ("type", "name"))
    objects = Counter()
    for type_index, name_index in zip(*columns, strict=True):
        kind, name = types[type_index], snapshot["strings"][name_index]
        if kind in ("object", "closure", "native") and not name.startswith(UNCOUNTED):
            objects[name] += 1
    return objects
