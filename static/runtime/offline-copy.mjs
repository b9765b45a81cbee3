// Writes the single file again, from the parts at hand. poibin/bundle/pages.py writes the same layout.
import { toBase64 } from "./bytes.mjs";

// A multiple of 3, so that no piece but the last is padded.
const PIECE_BYTES = 3 * 2 ** 18;

export async function writeCopy(parts, saved) {
  const { beforeSaved, afterSaved, end } = JSON.parse(await parts.get("page").text());
  const html = [beforeSaved, scriptSafeJson(saved ?? null), afterSaved];
  for (const part of parts.values()) {
    const pieces = await base64Pieces(await part.whole());
    pieces.forEach((piece, index) => {
      const last = index === pieces.length - 1 ? " data-last" : "";
      html.push(`<script type="text/plain" data-part="${part.name}"${last}>`, piece, "</script>\n");
    });
  }
  return new Blob([...html, end], { type: "text/html" });
}

/** Without a "<", no text can end the element that it stands in, or open a comment. */
function scriptSafeJson(value) {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}

async function base64Pieces(pieces) {
  if (typeof pieces[0] === "string") return pieces;
  const whole = new Blob(pieces);
  const texts = [];
  for (let start = 0; start < whole.size; start += PIECE_BYTES) {
    texts.push(toBase64(new Uint8Array(await whole.slice(start, start + PIECE_BYTES).arrayBuffer())));
  }
  return texts;
}
