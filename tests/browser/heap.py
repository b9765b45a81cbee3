"""What a page keeps alive, from a heap snapshot. Counts by class show a leak too small to see in the size."""

import json
from collections import Counter

# V8's own records are named anew in each snapshot. The others fill caches and buffers of a fixed size in Chromium.
UNCOUNTED = ("system /", "blink::ComputedStyle", "blink::HeapVectorBacking", "blink::ScriptTiming", "Performance")


def live_heap(page):
    """The bytes that the scripts and the browser's engine hold, and their number of objects by class."""
    tools = page.context.new_cdp_session(page)
    chunks = []
    tools.on("HeapProfiler.addHeapSnapshotChunk", lambda event: chunks.append(event["chunk"]))
    tools.send("HeapProfiler.takeHeapSnapshot")
    tools.detach()
    snapshot = json.loads("".join(chunks))
    layout, nodes = snapshot["snapshot"]["meta"], snapshot["nodes"]
    fields, types = layout["node_fields"], layout["node_types"][0]
    columns = (nodes[fields.index(field) :: len(fields)] for field in ("type", "name", "self_size"))
    total, objects = 0, Counter()
    for type_index, name_index, size in zip(*columns, strict=True):
        kind, name = types[type_index], snapshot["strings"][name_index]
        # Compiled code grows for some hundreds of edits, as the scripts are optimised.
        if kind != "code":
            total += size
        if kind in ("object", "closure", "native") and not name.startswith(UNCOUNTED):
            objects[name] += 1
    return total, objects
