// The teacher's page.

import { drawBars, drawForest, drawIntervals, drawLine } from "./charts.js";
import { $, ask, closeButtons, make, remembered, repeat, tell, text, write } from "./common.js";
import { methodNamed, showFields } from "./fields.js";
import { showPhone } from "./phone.js";

// The page is projected, address bar and all, so the secret moves out of sight. A reload finds it.
const stored = (key, value) => remembered("sessionStorage", key, value);
const secret = location.pathname.startsWith("/teacher/");
const base = stored("base", secret ? location.pathname.replace(/\/$/, "") : undefined);
if (stored("base")) history.replaceState(null, "", "/board");

const VIEWS = ["basic", "full", "own", "summary"];
let wanted = stored("view") ?? "full";
let shownRound = null; // the present one
let present = null;
let anonymous = stored("anonymous") === "true";
let chosen = null;

const refresh = repeat(async () => {
  if (!base) throw new Error(text.no_secret);
  const asked = chosen;
  const board = await ask(`${base}/state?anonymous=${anonymous}${asked ? `&entry=${asked}` : ""}${shownRound ? `&round=${shownRound}` : ""}`);
  showRounds(board);
  showInvitation(board);
  showRoster(board);
  showFigures(board);
  if (asked && asked === chosen) {
    if (!board.chosen) return $("details").close();
    if (!$("details").open) $("details").showModal();
    $("accept").hidden = !board.chosen.held;
    await showPhone(board.chosen);
  } else if (!$("forest").hidden) {
    await showForest(board);
  }
}, 100);

function showInvitation({ join_url, join_note }) {
  const shown = join_url.replace("http://", "");
  if ($("large-url").textContent === shown) return;
  const [, host, path] = shown.match(/([^/]*)(.*)/);
  $("join-url").replaceChildren(host, document.createElement("wbr"), path);
  write($("large-url"), shown);
  write($("join-note"), join_note);
  $("qr").src = $("large-qr").src = `${base}/qr.svg?for=${encodeURIComponent(host)}`;
  for (const format of ["xlsx", "csv"]) $(format).href = `${base}/table.${format}`;
}

function showRounds({ rounds, round, present: latest }) {
  if (latest !== present) [present, shownRound] = [latest, null];
  const names = rounds.map((one) => one.name);
  if ($("rounds").textContent !== names.join("")) {
    const button = ({ number, name }) => make("button", { onclick: () => refresh((shownRound = number)) }, name);
    $("rounds").replaceChildren(...rounds.map(button));
  }
  [...$("rounds").children].forEach((button, i) => {
    button.setAttribute("aria-pressed", i + 1 === round);
    button.classList.toggle("present", i + 1 === latest && rounds.length > 1);
  });
}

/** The views that this round has. Every round has the full budget. */
function viewsOf({ has_basic, chart, rounds }) {
  return ["full", has_basic && "basic", chart && "own", rounds.length > 1 && "summary"];
}

const viewOf = (board) => (viewsOf(board).includes(wanted) ? wanted : "full");

/** Rows are kept and updated, not made anew, so that a click or the focus is never lost. */
function showRoster({ entries, count, simulated, can_start, can_stop }) {
  write($("count"), count);
  tell($("simulated"), simulated);
  [$("start").disabled, $("stop").disabled] = [!can_start, !can_stop];
  document.body.classList.toggle("crowded", entries.length > 22);
  document.body.classList.toggle("packed", entries.length > 7);
  const present = new Set(entries.map((entry) => `entry-${entry.id}`));
  for (const row of [...$("roster").children]) if (!present.has(row.id)) row.remove();
  for (const entry of entries) {
    const button = ($(`entry-${entry.id}`) ?? newRow(entry.id)).firstChild;
    button.dataset.state = entry.state;
    button.title = entry.status;
    write(button.firstChild, entry.name);
    write(button.lastChild, entry.brief);
  }
}

function newRow(id) {

  const button = make("button", { onclick: () => choose(id) });
  button.append(make("bdi", { className: "name" }), make("span", { className: "status" }));
  const row = make("li", { id: `entry-${id}` });
  row.append(button);
  return $("roster").appendChild(row);
}

function showFigures(board) {
  const shown = viewOf(board);
  const budget = shown === "basic" ? "basic" : "full";
  const view = board[budget];
  const titles = { own: board.chart?.title, summary: text.rounds_title };
  showFields($("asked"), methodNamed(board.present_method).fields.filter((one) => one.live && one.needed));
  write($("own"), board.chart?.button);
  $("within").hidden = $("within-label").hidden = !board.has_basic;
  $("together").dataset.budget = budget;
  write($("together-label"), view.label);
  write($("consensus"), view.together?.text ?? "–");
  write($("consensus-note"), view.note);
  write($("reference"), board.reference?.text ?? "–");
  write($("verdict"), view.verdict);
  $("verdict").dataset.agrees = view.agrees;
  write($("within"), board.within ?? "–");
  write($("between"), board.between ?? "–");
  write($("birge"), view.birge ?? "–");
  write($("plot-title"), titles[shown] ?? view.title);
  write($("remarks"), view.remarks);
  const rows = (shown === "summary" ? board.rounds.filter((one) => one.together) : board.entries.filter((entry) => entry.full)).length;
  [$("forest").hidden, $("empty").hidden] = [!rows, rows > 0];
  $("forest").style.setProperty("--rows", shown === budget ? rows : 10);
  for (const name of VIEWS) {
    $(name).hidden = !viewsOf(board).includes(name);
    $(name).setAttribute("aria-pressed", name === shown);
  }
  $("hide").setAttribute("aria-pressed", anonymous);
}

let listening = false;
async function showForest(board) {
  const [chart, shown] = [$("forest"), viewOf(board)];
  if (shown === "summary") {
    const rounds = board.rounds.filter((one) => one.together).map(({ name, together }) => ({ name, below: together.text, ...together }));
    await drawIntervals(chart, rounds, board.reference?.value, "g ± U (m/s²)", chart.clientWidth > 700 ? 1.6 : 0.85);
  } else {
    await (shown === "own" ? { bars: drawBars, line: drawLine }[board.chart.kind] : drawForest)(chart, board, shown);
  }
  if (listening || !$("forest").on) return;
  $("forest").on("plotly_click", ({ points: [point] }) => point.customdata && choose(point.customdata));
  listening = true;
}

function choose(id) {
  chosen = id;
  refresh();
}

async function command(path, method, body, complaint = $("problem")) {
  try {
    await ask(`${base}/${path}`, { method, body });
    tell(complaint, "");
    complaint.closest("dialog")?.close();
  } catch (error) {
    tell(complaint, error.message);
  }
  refresh();
}

/** A button that opens a dialog, whose form is then sent. */
function question(button, dialog, method, path) {
  const [form, complaint] = [dialog.querySelector("form"), dialog.querySelector(".message")];
  button.onclick = () => {
    form.reset();
    tell(complaint, "");
    dialog.showModal();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    command(path(), method, new URLSearchParams(new FormData(form)), complaint);
  };
}

question($("add"), $("adding"), "POST", () => "phones");
question($("next-round"), $("beginning"), "POST", () => "rounds");
question($("rename"), $("renaming"), "POST", () => `entries/${chosen}/name`);
question($("remove"), $("removing"), "DELETE", () => `entries/${chosen}`);
$("start").onclick = () => command("start", "POST");
$("stop").onclick = () => command("stop", "POST");
$("accept").onclick = () => command(`entries/${chosen}/accept`, "POST");
$("enlarge").onclick = () => $("poster").showModal();
$("details").onclose = () => choose(null);
closeButtons();
$("hide").onclick = () => {
  stored("anonymous", (anonymous = !anonymous));
  refresh();
};
for (const name of VIEWS) {
  $(name).onclick = () => {
    stored("view", (wanted = name));
    refresh();
  };
}
