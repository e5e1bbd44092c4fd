// A phone: one that sends a file, and one that is followed live.

import { $, ask, remembered, repeat, showDrawing, tell, text, write } from "./common.js";
import { methodNamed, showFields, showOffers } from "./fields.js";
import { showPhone } from "./phone.js";
import { base, item, open, request, showScreen } from "./session.js";

// A file from the phone

$("open-inbox").onclick = () =>
  request(async () => {
    const { url } = await ask(`${base}/inbox`, { method: "POST" });
    $("qr").src = `${base}/inbox/qr.svg?at=${Date.now()}`;
    write($("inbox-url"), url);
    $("inbox").showModal();
  });
$("inbox").onclose = () => request(() => ask(`${base}/inbox`, { method: "DELETE" }));
addEventListener("pagehide", () => $("inbox").open && fetch(`${base}/inbox`, { method: "DELETE", keepalive: true }));

async function watchInbox() {
  const { url, items } = await ask(`${base}/inbox`);
  if (!url || items.length) $("inbox").close();
  if (items.length) await open(items.at(-1));
}

// A live phone

const form = $("connecting").querySelector("form");
const lastAddress = (address) => remembered("localStorage", "phyg/address", address);
let mayBeLive = true; // after a reload, a capture may be under way

const isWatching = () => !$("watching").hidden;

/** With a `series`, the capture is added to that measurement. */
export function askForPhone(name, series) {
  const [method, fields] = [methodNamed(name), form.elements];
  showDrawing(form, name);
  write($("which-experiment"), method.live.preparation);
  showFields($("live-fields"), method.fields.filter((one) => one.live && (one.needed || one.prominent)), true);
  [fields.method.value, fields.adds_to.value, fields.address.value] = [name, series?.id ?? "", lastAddress() ?? ""];
  for (const input of $("live-fields").querySelectorAll("input")) {
    input.value = input.name === method.live.varies ? "" : (series?.options[input.name] ?? input.value);
  }
  showRefusal(null);
  $("connecting").showModal();
  if (series) fields.namedItem(method.live.varies).focus();
}

function showRefusal(refusal) {
  tell(form.querySelector(".message"), refusal?.message);
  showOffers($("live-offers"), refusal?.offers ?? [], ({ name, value }) => {
    form.elements.namedItem(name).value = value;
    form.requestSubmit();
  });
}

form.onsubmit = async (event) => {
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  lastAddress(body.get("address"));
  const { refusal } = await ask(`${base}/live`, { method: "POST", body }).catch((error) => ({ refusal: error }));
  if (refusal) return showRefusal(refusal);
  $("connecting").close();
  beginWatching();
  $("finish").focus();
  refresh();
};
$("next-length").onclick = () => askForPhone(item.method, item);
$("finish").onclick = () => request(() => ask(`${base}/live`, { method: "DELETE" }));

function beginWatching() {
  if (!isWatching()) scrollTo(0, 0);
  [$("watching").hidden, mayBeLive] = [false, true];
  showScreen();
}

async function watchPhone() {
  const wasWatching = isWatching();
  const { phone, item: id, refusal } = await ask(`${base}/live`);
  if (phone) {
    beginWatching();
    write($("finish"), phone.step ? text.finish : text.cancel);
    return showPhone(phone);
  }
  mayBeLive = isWatching() && !wasWatching; // it began while this was asked
  if (!wasWatching) return;
  $("watching").hidden = true;
  await open(id ?? item?.id);
  tell($("trouble"), refusal?.message);
}

const refresh = repeat(async () => {
  if (mayBeLive) await watchPhone();
  if ($("inbox").open) await watchInbox();
}, 300);
