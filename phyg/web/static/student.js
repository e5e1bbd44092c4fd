// The student's page. A token kept in the browser says which entry is this student's own.

import { $, ask, make, remembered, repeat, settings, showDrawing, tell, text, upload, write, writeList } from "./common.js";
import { methodNamed, showFields } from "./fields.js";
import { showPhone } from "./phone.js";

const base = location.pathname.replace(/\/$/, "").toLowerCase();
const stored = (key, value) => remembered("localStorage", `${base}/${key}`, value);
const token = stored("token") ?? stored("token", settings.token);
const headers = { "X-Phyg-Token": token };

let sending = false;
$("name").value = stored("name") ?? "";

const refresh = repeat(async () => {
  const { entry, round } = await ask(`${base}/me`, { headers });
  showRound(round);
  $("mine").hidden = !entry;
  $("again").hidden = !(entry?.result || entry?.refused);
  $("welcome").hidden = Boolean(entry);
  $("join").hidden = Boolean(entry?.live);
  $("how").hidden = Boolean(entry?.step || (entry?.result && !entry.live));
  if (!entry) return;
  if (entry.message === $("refusal").textContent) tell($("refusal"), ""); // once is enough
  tell($("finish"), entry.live && (entry.step ? text.finish : text.cancel));
  showDownloads(entry.rounds, round.methods);
  await showPhone(entry);
}, 1000);

function showRound({ name, method }) {
  const { steps, fields, live, table } = methodNamed(method);
  write($("round"), name);
  showDrawing($("how"), method);
  writeList($("steps"), live ? [...steps, text.step_return] : steps);
  showFields($("asked"), fields.filter((one) => one.needed || one.prominent), true);
  showFields($("counting"), fields.filter((one) => one.count));
  showFields($("others"), fields.filter((one) => !(one.needed || one.prominent || one.count || one.type === "file")));
  [$("live").hidden, $("use-phone").disabled, $("typed").hidden] = [!live, !live || sending, !table];
  $("times").placeholder = table?.example ?? "";
}

/** The student's own report and picture, for each round that has a result. */
function showDownloads(rounds, methods) {
  if ($("downloads").dataset.rounds === JSON.stringify(rounds)) return;
  $("downloads").dataset.rounds = JSON.stringify(rounds);
  const links = ([number, picture]) => {
    const link = (file, words, more) => make("a", { className: "button", href: `${base}/rounds/${number}/${file}?token=${token}`, ...more }, words);
    const words = picture === "histogram.png" ? text.histogram_file : text.figure;
    const buttons = [
      link("report.html", text.report, { target: "_blank" }),
      link("report.html", text.save_report, { download: `g-${number}.html` }),
      link(picture, words, { download: `g-${number}.png` }),
    ];
    const label = `${text.round} ${number}: ${methodNamed(methods[number - 1]).label}`;
    return [make("p", { className: "small" }, label), make("div", { className: "buttons" }, ...buttons)];
  };
  $("downloads").replaceChildren(...Object.entries(rounds).flatMap(links));
}

/** Send one request, with the form disabled meanwhile, and show the refusal if there is one. */
async function submit(send) {
  const form = new FormData($("join"));
  const buttons = $("join").querySelectorAll("button");
  form.set("name", stored("name", $("name").value));
  form.delete("file");
  tell($("refusal"), "");
  for (const button of buttons) button.disabled = sending = true;
  try {
    await send(form);
    scrollTo({ top: 0 });
  } catch (error) {
    tell($("refusal"), error.message);
    $("refusal").scrollIntoView({ block: "nearest" });
  }
  for (const button of buttons) button.disabled = sending = false;
  refresh();
}

$("join").onsubmit = (event) => {
  event.preventDefault();
  submit((body) => ask(`${base}/phone`, { method: "POST", headers, body }));
};
$("finish").onclick = () => submit(() => ask(`${base}/stop`, { method: "POST", headers }));
$("upload").onclick = () => $("join").reportValidity() && $("file").click();
$("file").onchange = async () => {
  const files = [...$("file").files];
  if (!files.length) return;
  await submit((form) => {
    if (files.reduce((size, file) => size + file.size, 0) > settings.largestUpload) throw new Error(settings.tooLarge);
    for (const file of files) form.append("file", file);
    return upload(`${base}/upload`, form, $("progress"), headers);
  });
  $("file").value = "";
};
$("send-times").onclick = () => {
  const inputs = $("typed").querySelectorAll("input");
  for (const input of inputs) input.required = true;
  const valid = $("join").reportValidity();
  for (const input of inputs) input.required = false;
  if (!valid) return;
  submit((form) => {
    form.set("times", $("times").value);
    return upload(`${base}/upload`, form, $("progress"), headers);
  });
};
$("typed").onkeydown = (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  $("send-times").click();
};
