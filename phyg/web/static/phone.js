// Fills templates/phone.html.

import { drawFalling, drawHistogram } from "./charts.js";
import { $, tell, write } from "./common.js";

export async function showPhone(phone) {
  const { result } = phone;
  write($("phone-name"), phone.name);
  write($("phone-state"), phone.status);
  $("phone-state").dataset.state = phone.state;
  tell($("phone-message"), phone.message);
  $("phone-message").classList.toggle("refused", phone.refused);
  $("phone-result").hidden = !result;
  if (!result) return;

  for (const part of ["full", "coverage", "basic", "facts", "words"]) write($(`phone-${part}`), result[part]);
  if ($("phone-warnings").textContent !== result.warnings.join("")) {
    const item = (textContent) => Object.assign(document.createElement("li"), { textContent });
    $("phone-warnings").replaceChildren(...result.warnings.map(item));
  }
  await drawHistogram($("histogram"), result, phone.name);
  await drawFalling($("falling"), result, phone.name);
}
