// Fills templates/phone.html.

import { drawFalling, drawHistogram } from "./charts.js";
import { $, showDrawing, tell, write, writeList } from "./common.js";

export async function showPhone(phone) {
  const { result, step } = phone;
  write($("phone-name"), phone.name);
  write($("phone-state"), phone.status);
  $("phone-state").dataset.state = phone.state;
  tell($("phone-message"), phone.message);
  $("phone-message").classList.toggle("refused", phone.refused);
  $("phone-step").hidden = !step;
  if (step) {
    showDrawing($("phone-step"), step.drawing);
    write($("phone-instruction"), step.instruction);
    [$("phone-progress").hidden, $("phone-progress").value] = [step.progress === null, step.progress ?? 0];
  }
  $("phone-result").hidden = !result;
  if (!result) return;

  for (const part of ["full", "coverage", "second", "basic", "facts", "words"]) write($(`phone-${part}`), result[part]);
  writeList($("phone-warnings"), result.warnings);
  $("phone-charts").hidden = !result.histogram;
  if (!result.histogram) return;
  await drawHistogram($("histogram"), result, phone.name);
  await drawFalling($("falling"), result, phone.name);
}
