// The page by which a phone sends an export to the app.

import { $, tell, text, upload } from "./common.js";

$("choose").onclick = () => $("file").click();
$("file").onchange = async () => {
  const form = new FormData();
  for (const file of $("file").files) form.append("file", file);
  const refusal = await upload(location.pathname, form, $("progress")).then(() => null, (error) => error.message);
  tell($("outcome"), refusal ?? text.sent);
  $("outcome").classList.toggle("refused", Boolean(refusal));
  $("file").value = "";
};
