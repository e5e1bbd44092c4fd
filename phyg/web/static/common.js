// What all pages share. Text from the server is only ever set as text, never as markup.

export const settings = JSON.parse(document.getElementById("settings").textContent);
export const text = settings.text;
export const $ = (id) => document.getElementById(id);

export function write(element, words) {
  if (element.textContent !== (words ?? "")) element.textContent = words ?? "";
}

/** Show a message, or hide its element if there is none. */
export function tell(element, words) {
  write(element, words);
  element.hidden = !words;
}

/** Browsers may refuse storage; the pages then forget on a reload, but still work. */
export function remembered(storage, key, value) {
  try {
    if (value !== undefined) window[storage].setItem(key, value);
    return window[storage].getItem(key);
  } catch {
    return value ?? null;
  }
}

/** The server's JSON. A refusal is thrown as an Error with the server's own words. */
export async function ask(url, options = {}) {
  let data;
  try {
    const headers = { "X-Phyg-Page": "1", ...options.headers };
    const reply = await fetch(url, { ...options, headers, signal: AbortSignal.timeout?.(15000) });
    data = await reply.json();
  } catch {
    throw new Error(text.offline);
  }
  if (data.error) throw new Error(data.error.message);
  return data;
}

/** Call `update` again and again, never two at a time. Returns a function that hurries it. */
export function repeat(update, milliseconds) {
  let wake = () => {};
  let hurried = false;
  (async () => {
    for (;;) {
      hurried = false;
      try {
        await update();
        $("offline").hidden = true;
      } catch (error) {
        tell($("offline"), error.message);
      }
      if (hurried) continue;
      await new Promise((resolve) => {
        wake = resolve;
        setTimeout(resolve, milliseconds);
      });
    }
  })();
  const hurry = () => {
    hurried = true;
    wake();
  };
  document.addEventListener("visibilitychange", hurry);
  return hurry;
}
