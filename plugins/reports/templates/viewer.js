// The view's controls, and its links with the tables. Names reach the page as text nodes only.

const byId = (name) => document.getElementById(`viewer${name && "-" + name}`);
const make = (tag, ...children) => {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
};
const { holds } = JSON.parse(byId("scene").textContent);
let stage = null, shown = null, rows = [];

function showHold(hold) {
  if (hold === shown) return;
  shown = hold;
  byId("hold").selectedIndex = holds.indexOf(hold);
  stage?.load(hold);
  showMode();
  choose([]);
}

function showMode() {
  const mode = byId("mode").selectedIndex;
  stage?.colour(mode);
  byId("legend").replaceChildren(...(stage ? shown.modes[mode].legend : []).map(([colour, name]) => {
    const swatch = make("i");
    swatch.style.background = colour;
    return make("span", swatch, name);
  }));
}

function symbol(label) {
  const [name, index] = label.split("_");
  return index ? make("dt", name, make("sub", index)) : make("dt", name);
}

// One panel, or every panel of a member.
function choose(parts, key = parts[0]?.key) {
  const [part] = parts, facts = byId("facts");
  stage?.highlight(parts);
  rows.forEach((row) => row.classList.toggle("chosen", row.dataset.key === key));
  if (!part) {
    facts.replaceChildren("Click a panel for its areas, stresses and elements.");
  } else if (parts.length > 1) {
    facts.replaceChildren(make("b", key.slice(key.indexOf("/") + 1)), make("p", "Click one of its panels."));
  } else {
    facts.replaceChildren(make("b", part.title), make("dl", ...part.facts.flatMap(([label, value]) => [symbol(label), make("dd", value)])));
  }
}

function dock(docked) {
  if (docked === byId("").classList.contains("docked")) return;
  byId("berth").style.height = docked ? `${byId("").offsetHeight}px` : "";
  byId("").classList.toggle("docked", docked);
  // Room to scroll the last rows clear of the view.
  document.body.style.paddingBottom = docked ? `${byId("").offsetHeight}px` : "";
}

function link(row, hold, parts) {
  const find = () => {
    const berth = byId("berth").getBoundingClientRect();
    dock(berth.bottom < 0 || berth.top > innerHeight);
    showHold(hold);
    choose(parts, row.dataset.key);
    if (parts.length === 1 && parts[0].key) stage?.find(parts[0]);
    else stage?.whole();
    const covered = row.getBoundingClientRect().bottom + 8 - byId("").getBoundingClientRect().top;
    if (byId("").classList.contains("docked") && covered > 0) scrollBy(0, covered);
  };
  row.classList.add("linked");
  row.tabIndex = 0;
  // Dragging over element ids to copy them is no click.
  row.addEventListener("click", () => getSelection().isCollapsed && find());
  row.addEventListener("keydown", (event) => event.key === "Enter" && find());
}

function start() {
  byId("").hidden = false;
  byId("holds").hidden = holds.length < 2;
  byId("hold").append(...holds.map((hold) => new Option(hold.name)));
  byId("mode").append(...holds[0].modes.map((mode) => new Option(mode.name)));
  if (hasWebGL()) {
    stage = new Stage(byId("stage"), (part) => choose(part ? [part] : []));
  } else {
    byId("stage").append(make("p", "This browser has no WebGL, so the 3-D view cannot be drawn. A click on a table row still shows its panel's values."));
  }
  for (const row of document.querySelectorAll("tr[data-key]")) {
    const key = row.dataset.key, hold = holds[parseInt(key, 10)];
    const parts = hold.parts.filter((part) => part.key === key || part.member === key);
    if (parts.length) link(row, hold, parts);
  }
  rows = document.querySelectorAll("tr.linked");
  byId("hold").addEventListener("change", () => showHold(holds[byId("hold").selectedIndex]));
  byId("mode").addEventListener("change", showMode);
  byId("reset").addEventListener("click", () => stage?.whole());
  byId("close").addEventListener("click", () => dock(false));
  addEventListener("keydown", (event) => event.key === "Escape" && dock(false));
  new IntersectionObserver(([berth]) => berth.isIntersecting && dock(false)).observe(byId("berth"));
  showHold(holds[0]);
}

addEventListener("DOMContentLoaded", start);
