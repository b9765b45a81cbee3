// Bytes as text, for links, saved copies and the websocket.

const STRIDE = 0x8000; // Within every engine's limit on the number of arguments.

export function encode(bytes) {
  let binary = "";
  for (let start = 0; start < bytes.length; start += STRIDE) {
    binary += String.fromCharCode(...bytes.subarray(start, start + STRIDE));
  }
  return btoa(binary);
}

export const encodeForLink = (bytes) => encode(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");

/** Takes either alphabet, and throws if the text is in neither. */
export function decode(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
