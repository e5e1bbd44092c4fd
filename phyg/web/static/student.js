// The student's page. A token kept in the browser says which entry is this student's own.

import { $, ask, remembered, repeat, settings, tell, text } from "./common.js";
import { showPhone } from "./phone.js";

const base = location.pathname.replace(/\/$/, "").toLowerCase();
const stored = (key, value) => remembered("localStorage", `${base}/${key}`, value);
const headers = { "X-Phyg-Token": stored("token") ?? stored("token", settings.token) };
$("name").value = stored("name") ?? "";

const refresh = repeat(async () => {
  const { entry } = await ask(`${base}/me`, { headers });
  $("mine").hidden = $("again").hidden = !entry;
  $("welcome").hidden = Boolean(entry);
  $("join").hidden = Boolean(entry?.live);
  if (!entry) return;
  if (entry.message === $("refusal").textContent) tell($("refusal"), ""); // once is enough
  $("steps").hidden = !(entry.live && entry.state === "waiting");
  $("finish").hidden = !entry.live;
  tell($("finish"), entry.live && (entry.state === "waiting" ? text.cancel : text.finish));
  await showPhone(entry);
}, 1000);

/** Send one request, with the form disabled meanwhile, and show the refusal if there is one. */
async function submit(send) {
  const form = new FormData();
  form.set("name", stored("name", $("name").value));
  tell($("refusal"), "");
  $("use-phone").disabled = $("upload").disabled = true;
  try {
    await send(form);
    scrollTo({ top: 0 });
  } catch (error) {
    tell($("refusal"), error.message);
  }
  $("use-phone").disabled = $("upload").disabled = false;
  $("progress").hidden = true;
  refresh();
}

/** Unlike fetch, this shows how far an upload has got. */
function upload(form) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `${base}/upload`);
    request.responseType = "json";
    request.setRequestHeader("X-Phyg-Token", headers["X-Phyg-Token"]);
    request.setRequestHeader("X-Phyg-Page", "1");
    request.upload.onprogress = ({ loaded, total }) => ($("progress").value = loaded / (total || 1));
    request.upload.onload = () => $("progress").removeAttribute("value");
    request.onloadend = () => {
      if (request.response?.entry) resolve();
      else reject(new Error(request.response?.error?.message ?? text.offline));
    };
    $("progress").hidden = false;
    request.send(form);
  });
}

$("join").onsubmit = (event) => {
  event.preventDefault();
  submit((body) => ask(`${base}/phone`, { method: "POST", headers, body }));
};
$("finish").onclick = () => submit(() => ask(`${base}/stop`, { method: "POST", headers }));
$("upload").onclick = () => $("join").reportValidity() && $("file").click();
$("file").onchange = async () => {
  const [file] = $("file").files;
  if (!file) return;
  await submit((form) => {
    if (file.size > settings.largestUpload) throw new Error(settings.tooLarge);
    form.set("file", file);
    return upload(form);
  });
  $("file").value = "";
};
