// The methods and their fields, as the server describes them. No script knows a method by name.
import { make, settings } from "./common.js";

export const methodNamed = (name) => settings.methods.find((method) => method.name === name);

export function field({ name, label, type, choices, placeholder }, more = {}) {
  const offered = Object.entries(choices).map(([value, words]) => make("option", { value }, words));
  const input = offered.length
    ? make("select", { name }, make("option"), ...offered)
    : make("input", { name, type, placeholder, autocomplete: "off", ...(type === "checkbox" && { value: "True" }), ...more });
  return make("label", { className: type === "text" ? "" : "wide" }, ...(type === "checkbox" ? [input, label] : [label, input]));
}

/** Fill an element with these fields. One that is there already stays, with what was typed. */
export function showFields(element, fields, required = false) {
  const present = new Map([...element.children].map((label) => [label.dataset.key, label]));
  const keys = fields.map(({ name, label }) => `${name} ${label}`);
  if (keys.join() === [...present.keys()].join()) return;
  const labels = fields.map((one, i) => present.get(keys[i]) ?? field(one, { required: required && one.needed }));
  labels.forEach((label, i) => (label.dataset.key = keys[i]));
  element.replaceChildren(...labels);
}

/** A button for each offer, such as "97 m? Use 97 cm". `take` gets the one that is pressed. */
export function showOffers(element, offers, take) {
  element.replaceChildren(...offers.map((offer) => make("button", { type: "button", className: "primary", onclick: () => take(offer) }, offer.words)));
  element.hidden = !offers.length;
}
