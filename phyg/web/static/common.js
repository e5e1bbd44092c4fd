// What all pages share. Text from the server is only ever set as text, never as markup.

export const settings = JSON.parse(document.getElementById("settings").textContent);
export const text = settings.text;
export const $ = (id) => document.getElementById(id);

export function write(element, words) {
  if (element.textContent !== (words || "")) element.textContent = words || "";
}

/** Show a message, or hide its element if there is none. */
export function tell(element, words) {
  write(element, words);
  element.hidden = !words;
}

export const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

export function writeList(list, lines) {
  if (list.textContent !== lines.join("")) list.replaceChildren(...lines.map((line) => make("li", {}, line)));
}

/** Of the drawings within an element, show only the one of this name. */
export function showDrawing(within, name) {
  for (const svg of within.querySelectorAll(".drawing")) svg.toggleAttribute("hidden", svg.dataset.drawing !== name);
}

export function closeButtons() {
  for (const closer of document.querySelectorAll("[data-close]")) closer.onclick = () => closer.closest("dialog").close();
}

/** Like `ask`, but it waits as long as it takes, and shows in `progress` how far it has got. */
export function upload(url, form, progress, headers = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    for (const header of Object.entries({ "X-Phyg-Page": "1", ...headers })) request.setRequestHeader(...header);
    request.upload.onprogress = ({ loaded, total }) => (progress.value = loaded / (total || 1));
    request.upload.onload = () => progress.removeAttribute("value");
    request.onloadend = () => {
      progress.hidden = true;
      if (request.response && !request.response.error) resolve(request.response);
      else reject(new Error(request.response?.error.message ?? text.offline));
    };
    progress.hidden = false;
    request.send(form);
  });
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
    const reply = await fetch(url, { signal: AbortSignal.timeout?.(15000), ...options, headers });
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
