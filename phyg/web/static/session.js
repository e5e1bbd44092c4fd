// The app's line to its server. Requests go one at a time, and the page says "Saved" only after the answer.

import { $, ask, tell, text, upload, write } from "./common.js";

export const base = location.pathname.replace(/\/$/, "");
const RETRY = 2000; // ms, while the app is not running

/** The measurement on show, or null. */
export let item = null;
export const itemUrl = (id = item.id) => `${base}/items/${id}`;

const listeners = [];
const unsent = new Map(); // for each url, the fields that the server has not yet taken
let [queue, waiting, answer] = [Promise.resolve(), 0, {}];

/** `listener` gets what the server last said: any of `item`, `result`, `refusal` and `list`. */
export const onAnswer = (listener) => listeners.push(listener);

/** Whether the page holds something newer for this field than the server does. */
export const isUnsent = (url, name) => name in (unsent.get(url) ?? {});

/** A live phone comes before a measurement, and that before the first screen. */
export function showScreen() {
  const isWatching = !$("watching").hidden;
  [$("start").hidden, $("work").hidden] = [isWatching || Boolean(item), isWatching || !item];
  $("new").hidden = $("work").hidden;
}

function showState(state) {
  $("saving").dataset.state = { saved: "done", saving: "measuring", unsaved: "refused" }[state];
  write($("saving"), text[state]);
  document.body.setAttribute("aria-busy", state === "saving");
}

/** Run `action` after all earlier ones. Answers are shown once no request is waiting. */
export function request(action) {
  waiting++;
  showState("saving");
  const run = async () => {
    try {
      const reply = await action();
      answer = reply && "item" in reply && reply.item?.id !== answer.item?.id ? reply : { ...answer, ...reply };
      tell($("trouble"), "");
    } catch (error) {
      tell($("trouble"), error.message);
    }
    if (--waiting) return;
    const shown = answer;
    answer = {};
    const opened = "item" in shown && shown.item?.id !== item?.id;
    if ("item" in shown) item = shown.item;
    showScreen();
    try {
      await Promise.all(listeners.map((listener) => listener({ ...shown, opened })));
    } catch (error) {
      tell($("trouble"), error.message);
    }
    if (!waiting) showState(unsent.size ? "unsaved" : "saved");
  };
  return (queue = queue.then(run));
}

export function formOf(fields) {
  const form = new FormData();
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) form.append(name, value);
  return form;
}

/** Note fields for `url`. They stay noted until `send` has got them through. */
export function note(url, fields) {
  unsent.set(url, { ...unsent.get(url), ...fields });
  showState("saving");
}

export const send = (url) => request(() => deliver(url));

async function deliver(url) {
  const fields = unsent.get(url);
  if (!fields) return {};
  try {
    const reply = await upload(url, formOf(fields), $("progress"));
    if (unsent.get(url) === fields) unsent.delete(url);
    return reply.item.id === item?.id ? reply : { list: reply.list };
  } catch (error) {
    if (error.message === text.offline) setTimeout(() => send(url), RETRY);
    else if (Object.values(fields).flat().some((value) => value instanceof File)) unsent.delete(url); // it would be refused again
    throw error;
  }
}

/** Change some options of the measurement on show. A blank value takes an option away. */
export function edit(fields) {
  note(itemUrl(), fields);
  return send(itemUrl());
}

/** Send all that is noted. The promise is for the end of every request so far. */
export function flush() {
  for (const url of unsent.keys()) send(url);
  return queue;
}

/** Do something after all that is noted has been sent. */
export function afterwards(action) {
  flush();
  return request(action);
}

export const post = (url, fields = {}) => afterwards(() => upload(url, formOf(fields), $("progress")));
export const open = (id) => afterwards(async () => (id ? ask(itemUrl(id), { signal: null }) : { ...(await ask(`${base}/items`)), item: null }));

addEventListener("pagehide", () => {
  for (const [url, fields] of unsent) fetch(url, { method: "POST", body: formOf(fields), keepalive: true, headers: { "X-Phyg-Page": "1" } });
});
