// The teacher's page.

import { drawBars, drawForest, drawIntervals, drawLine } from "./charts.js";
import { $, ask, closeButtons, make, remembered, repeat, tell, text, write } from "./common.js";
import { methodNamed, showFields } from "./fields.js";
import { showPhone } from "./phone.js";
import { showRoster } from "./roster.js";
import { showTries } from "./tries.js";

// The page is projected, address bar and all, so the secret moves out of sight. A reload finds it.
const stored = (key, value) => remembered("sessionStorage", key, value);
const secret = location.pathname.startsWith("/teacher/");
const base = stored("base", secret ? location.pathname.replace(/\/$/, "") : undefined);
if (stored("base")) history.replaceState(null, "", "/board");

const VIEWS = ["basic", "full", "own", "summary"];
const joinedAfter = (count) => (count < 4 ? 120_000 : 20_000); // ms in which nobody new has come; the first few are often far ahead
let board = null;
let wanted = stored("view") ?? "full";
let shownRound = null; // the present one
let present = null;
let anonymous = stored("anonymous") === "true";
let chosen = null;
let codeWanted = null; // until the class has joined, or the teacher decides
let arrivals = null; // how many have joined, and since when

const refresh = repeat(async () => {
  if (!base) throw new Error(text.no_secret);
  const asked = chosen;
  board = await ask(`${base}/state?anonymous=${anonymous}${asked ? `&entry=${asked}` : ""}${shownRound ? `&round=${shownRound}` : ""}`);
  showRounds(board);
  showInvitation(board);
  showControls(board);
  showRequests(board.requests);
  showFigures(board);
  showRoster(board, choose);
  if (asked && asked === chosen) await showDetails(board.chosen);
  else if (!$("forest").hidden) await showForest(board);
}, 100);

/** The code gives way to the plot once there are results, and nobody new has come for a while. */
function showInvitation({ join_url, join_note, entries, rounds }) {
  const hasResults = rounds.some((one) => one.together);
  if (arrivals?.count !== entries.length) arrivals = { count: entries.length, since: arrivals || entries.length < 4 ? Date.now() : 0 };
  if (hasResults && Date.now() - arrivals.since > joinedAfter(entries.length)) codeWanted ??= false;
  $("invite").hidden = codeWanted === false;
  $("code").setAttribute("aria-pressed", !$("invite").hidden);
  $("results").classList.toggle("waiting", !hasResults);
  const shown = join_url.replace("http://", "");
  if ($("large-url").textContent === shown) return;
  const [, host, path] = shown.match(/([^/]*)(.*)/);
  $("join-url").replaceChildren(host, document.createElement("wbr"), path);
  write($("large-url"), shown);
  write($("join-note"), join_note);
  $("qr").src = $("large-qr").src = `${base}/qr.svg?for=${encodeURIComponent(host)}`;
  for (const format of ["xlsx", "csv"]) $(format).href = `${base}/table.${format}`;
  $("report").href = `${base}/report.html`;
}

function showRounds({ rounds, round, present: latest }) {
  if (latest !== present) [present, shownRound, codeWanted] = [latest, null, null];
  const names = rounds.map((one) => one.name);
  if ($("rounds").textContent !== names.join("")) {
    const button = ({ number, name }) => make("button", { onclick: () => refresh((shownRound = number)) }, name);
    $("rounds").replaceChildren(...rounds.map(button));
  }
  [...$("rounds").children].forEach((button, i) => {
    button.setAttribute("aria-pressed", i + 1 === round);
    button.classList.toggle("open", rounds[i].open && rounds.length > 1);
  });
  tell($("reopen"), round < latest && (rounds[round - 1].open ? text.close_round : text.reopen));
}

/** The round that a phone is added to. */
const openRound = () => board.rounds.find((one) => one.number === board.round && one.open) ?? board.rounds.at(-1);

/** The views that this round has. Every round has the full budget. */
function viewsOf({ has_basic, chart, rounds }) {
  return ["full", has_basic && "basic", chart && "own", rounds.length > 1 && "summary"];
}

const viewOf = (board) => (viewsOf(board).includes(wanted) ? wanted : "full");

function showControls({ can_start, can_stop, undo, redo, undo_warning, rounds }) {
  [$("start").disabled, $("stop").disabled, $("undo").disabled] = [!can_start, !can_stop, !undo];
  write($("undo"), undo ?? text.undo);
  write($("undo-warning"), undo_warning);
  [$("redo").hidden, $("redo").title] = [!redo, redo ?? ""];
  $("report").hidden = !rounds.some((one) => one.together);
}

function showRequests(requests) {
  if ($("requests").dataset.shown === JSON.stringify(requests)) return;
  $("requests").dataset.shown = JSON.stringify(requests);
  const row = ({ id, into, words }) => {
    const answer = (label, path) => make("button", { onclick: () => command(`entries/${id}/${path}`) }, label);
    return make("li", { className: "message" }, words, answer(text.allow, `merge/${into}`), answer(text.refuse, "refuse"));
  };
  $("requests").replaceChildren(...requests.map(row));
}

async function showDetails(entry) {
  if (!entry) return $("details").close();
  if (!$("details").open) $("details").showModal();
  const act = (path) => command(`entries/${chosen}/${path}`, { complaint: $("complaint") });
  tell($("ruling"), entry.counts !== null && (entry.counts ? text.leave_out : text.put_back));
  $("ruling").onclick = () => act(`rounds/${board.round}/${entry.counts ? "leave" : "use"}`);
  tell($("remark"), entry.remark);
  showTries($("tries"), entry.tries, ({ place }, choice) => act(`tries/${place}/${choice}`));
  await showPhone(entry);
}

function showFigures(board) {
  const shown = viewOf(board);
  const budget = shown === "basic" ? "basic" : "full";
  const view = board[budget];
  const titles = { own: board.chart?.title, summary: text.rounds_title };
  showFields($("asked"), methodNamed(openRound().method).fields.filter((one) => one.live && one.needed));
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
  tell($("complaint"), "");
  refresh();
}

/** Gives whether it was done. If not, the `complaint` says why. */
async function command(path, { method = "POST", body, complaint = $("problem") } = {}) {
  const refusal = await ask(`${base}/${path}`, { method, body }).then(() => "", (error) => error.message);
  tell(complaint, refusal);
  refresh();
  return !refusal;
}

/** A dialog whose form is sent. Gives the function that opens it. */
function question(dialog, path, method = "POST") {
  const [form, complaint] = [dialog.querySelector("form"), dialog.querySelector(".message")];
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (await command(path(), { method, body: new URLSearchParams(new FormData(form)), complaint })) dialog.close();
  };
  return () => {
    form.reset();
    tell(complaint, "");
    dialog.showModal();
  };
}

const askToUndo = question($("undoing"), () => "undo");
const askToMerge = question($("merging"), () => `entries/${chosen}/merge/${$("into").value}`);
$("add").onclick = question($("adding"), () => `phones?round=${openRound().number}`);
$("next-round").onclick = question($("beginning"), () => "rounds");
$("rename").onclick = question($("renaming"), () => `entries/${chosen}/name`);
$("remove").onclick = question($("removing"), () => `entries/${chosen}`, "DELETE");
$("merge").onclick = () => {
  const others = board.entries.filter(({ id }) => id !== chosen);
  $("into").replaceChildren(make("option"), ...others.map(({ id, name }) => make("option", { value: id }, name)));
  askToMerge();
};
$("undo").onclick = () => (board.undo_warning ? askToUndo() : command("undo"));
for (const action of ["start", "stop", "redo"]) $(action).onclick = () => command(action);
$("reopen").onclick = () => command(`rounds/${board.round}/${board.rounds[board.round - 1].open ? "close" : "reopen"}`);
$("code").onclick = () => refresh((codeWanted = $("invite").hidden));
$("problem").onclick = () => tell($("problem"), "");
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
