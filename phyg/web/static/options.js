// The fields of the student's page. Each has its usual place, and comes to the top when it is asked for.

import { $ } from "./common.js";
import { field } from "./fields.js";

let fields = []; // each with its `element`

const placeOf = ({ needed, count }) => $(needed ? "asked" : count ? "counting" : "others");
const inputOf = (one) => one.element.querySelector("input, select");

/** Empty fields for a method. */
export function offerFields(method) {
  for (const { element } of fields) element.remove();
  fields = method.fields.map((one) => ({ ...one, element: field(one) }));
  lift(() => false);
}

/** Bring the fields that are `wanted` to the top, and put the others back. Gives how many came. */
export function lift(wanted) {
  for (const one of fields) (wanted(one) ? $("wanted") : placeOf(one)).append(one.element);
  return $("wanted").children.length;
}

/** A message quotes a field's label, without its unit. */
export const isNamedIn = (message, { label }) => [label, label.replace(/ \([^()]*\)$/, "")].some((words) => message.includes(`"${words}"`));

/** Set the fields that are `chosen` to these values, or empty them. */
export function fill(values, chosen = () => true) {
  for (const one of fields.filter(chosen)) {
    const input = inputOf(one);
    if (one.type === "checkbox") input.checked = values[one.name] === "True";
    else input.value = one.type === "file" ? "" : (values[one.name] ?? "");
  }
}

/** Whether the name, and the fields that are `required` now, are filled in. If not, the browser says so. */
export function areFilled(required) {
  const inputs = fields.filter(required).map(inputOf);
  for (const input of inputs) input.required = true;
  const valid = $("join").reportValidity();
  for (const input of inputs) input.required = false;
  return valid;
}
