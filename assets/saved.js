// Named scenarios, kept in this browser. The stored text is also the file that "Export all" gives.
(() => {
  const housedash = (window.housedash ??= {});
  const KEY = "housedash-scenarios";
  const OVERLAID_KEY = "housedash-overlaid"; // Names, for this tab only.
  const FORMAT = 1, MOST = 200, MOST_OVERLAID = 4; // As in housedash/runner/saved.py.
  const UNPRINTABLE = /(?![\u200c\u200d])\p{C}/u;
  const element = (...all) => housedash.element(...all);
  let list, status; // In the dialog, while it is open.

  // Read afresh each time, since another tab may have written. What cannot be read is not touched.
  function stored() {
    const text = localStorage.getItem(KEY);
    if (text === null) return [];
    const { format, scenarios } = JSON.parse(text);
    const isEntry = (entry) => typeof entry.name === "string" && entry.scenario;
    if (format !== FORMAT || !scenarios.every(isEntry)) throw new TypeError("unknown format");
    return scenarios;
  }

  function explain(fault) {
    if (fault.name === "QuotaExceededError") return "This browser's storage is full, so nothing was changed.";
    if (fault.name === "SecurityError") return "This browser blocks storage. Use Save, which writes a file.";
    if (fault instanceof RangeError) return fault.message;
    return "The stored scenarios are damaged, or from a newer housedash. They are left as they are; Export all saves them.";
  }

  // Apply `edit` to the stored list, whole or not at all. It returns what to tell the user.
  function change(edit) {
    try {
      const scenarios = stored();
      const said = edit(scenarios);
      if (scenarios.length > MOST) throw new RangeError(`At most ${MOST} scenarios are kept, so nothing was added.`);
      localStorage.setItem(KEY, JSON.stringify({ format: FORMAT, scenarios }));
      showList();
      tell(...[said].flat());
      housedash.act({ action: "refresh" }); // What is overlaid may have changed.
    } catch (fault) {
      warn(explain(fault));
    }
  }

  const tell = (...content) => status.replaceChildren(...content);
  const warn = (text) => (status.isConnected ? tell(element("span", { className: "warning" }, text)) : housedash.say(text));

  // Nothing is ever overwritten: a name that is taken gets a number. Gives null for an exact copy.
  function add(scenarios, entry) {
    const content = ({ page, scenario }) => JSON.stringify([page, scenario]);
    for (let count = 1; ; count++) {
      const name = count === 1 ? entry.name : `${[...entry.name].slice(0, 112).join("")} (${count})`;
      const namesake = scenarios.find((other) => other.name === name);
      if (namesake && content(namesake) === content(entry)) return null;
      if (namesake) continue;
      scenarios.push({ ...entry, name });
      return name;
    }
  }

  housedash.kept = (entry) => change((scenarios) => {
    const name = add(scenarios, entry);
    return name ? `Kept as ${name}.` : "That one is already kept.";
  });

  const ticked = () => JSON.parse(sessionStorage.getItem(OVERLAID_KEY) ?? "[]");
  const fitsPage = ({ scenario }) => housedash.arrival.overlays && scenario.model === housedash.arrival.model;

  housedash.overlaid = () => {
    if (location.hash.includes("lesson=")) return []; // They would hide what a lesson points at.
    try {
      const names = ticked();
      const all = names.length ? stored() : [];
      return names.flatMap((name) => all.filter((entry) => entry.name === name && fitsPage(entry))).slice(0, MOST_OVERLAID);
    } catch {
      return []; // The dialog says why.
    }
  };

  function tick(name, isOn) {
    const others = ticked().filter((other) => other !== name);
    sessionStorage.setItem(OVERLAID_KEY, JSON.stringify(isOn ? [...others, name] : others));
  }

  function overlayBox(entry) {
    const onchange = () => {
      if (box.checked && housedash.overlaid().length >= MOST_OVERLAID) {
        box.checked = false;
        return warn("Up to four can be overlaid. Untick one first.");
      }
      tell();
      tick(entry.name, box.checked);
      housedash.act({ action: "refresh" });
    };
    const checked = housedash.overlaid().some(({ name }) => name === entry.name);
    const box = element("input", { type: "checkbox", ariaLabel: `Overlay ${entry.name}`, checked, onchange });
    return fitsPage(entry) ? element("label", {}, box, "Overlay") : element("span", {});
  }

  function nameBox(shown) {
    const onchange = () => change((scenarios) => {
      const { name } = shown;
      const next = box.value.replace(/\s+/g, " ").trim();
      box.value = name;
      if (!next || UNPRINTABLE.test(next)) throw new RangeError("A name needs 1 to 120 printable characters.");
      if (next !== name && scenarios.some((other) => other.name === next)) throw new RangeError(`${next} is taken.`);
      for (const entry of scenarios) if (entry.name === name) entry.name = next;
      sessionStorage.setItem(OVERLAID_KEY, JSON.stringify(ticked().map((other) => (other === name ? next : other))));
      box.value = shown.name = next;
      return `Renamed to ${next}.`;
    });
    const box = element("input", { value: shown.name, maxLength: 120, ariaLabel: `Name of ${shown.name}`, onchange });
    return box;
  }

  function remove(entry) {
    const undo = element("button", { onclick: () => housedash.kept(entry) }, "Undo");
    change((scenarios) => {
      const place = scenarios.findIndex(({ name }) => name === entry.name);
      if (place >= 0) scenarios.splice(place, 1);
      tick(entry.name, false);
      return [`Deleted ${entry.name}. `, undo];
    });
    undo.focus();
  }

  function row(entry) {
    const button = (label, onclick) => element("button", { onclick, ariaLabel: `${label} ${entry.name}` }, label);
    const open = () => {
      list.closest("dialog").close();
      housedash.act({ action: "recall", entry });
    };
    const where = element("small", {}, housedash.arrival.titles[entry.page] ?? entry.page);
    const name = element("div", {}, nameBox(entry), where);
    return element("li", {}, name, overlayBox(entry), button("Open", open), button("Delete", () => remove(entry)));
  }

  function showList() {
    if (!list?.isConnected) return;
    // A rename ends when the user presses something else, and a new list would swallow that click.
    if (list.matches(":active")) return addEventListener("click", () => setTimeout(showList), { once: true });
    const rows = stored().map(row);
    list.replaceChildren(...(rows.length ? rows : [element("li", { className: "help" }, "None yet.")]));
  }

  function exportAll() {
    try {
      const text = localStorage.getItem(KEY);
      if (text) housedash.download("housedash-scenarios.json", text);
      else warn("There is nothing to export yet.");
    } catch (fault) {
      warn(explain(fault));
    }
  }

  async function importFile(file) {
    const { entries, message } = await housedash.ask("import_saved", file);
    if (!entries) return warn(message);
    change((scenarios) => {
      const added = entries.filter((entry) => add(scenarios, entry)).length;
      return `Imported ${added} of ${entries.length}${added < entries.length ? "; the rest were here already" : ""}.`;
    });
  }

  housedash.showSaved = () => {
    const name = element("input", { required: true, pattern: ".*\\S.*", maxLength: 120, ariaLabel: "Name", placeholder: "A name for the present scenario" });
    const onsubmit = (event) => {
      event.preventDefault();
      housedash.act({ action: "keep", name: name.value.split(UNPRINTABLE).join(" ") });
      name.value = "";
    };
    const button = (label, onclick) => element("button", { onclick }, label);
    list = element("ul", {});
    status = element("p", { role: "status" });
    const dialog = housedash.dialog(
      "Saved scenarios",
      { className: "saved" },
      element("p", { className: "help" }, "They stay in this browser, for this address. Tick up to four of this model's to overlay them on the page."),
      element("form", { onsubmit }, name, element("button", { className: "primary" }, "Keep")),
      list,
      status,
      element("div", { className: "buttons" }, button("Export all", exportAll), button("Import", () => housedash.chooseFile(importFile)), button("Close", () => dialog.close())),
    );
    try {
      showList();
    } catch (fault) {
      warn(explain(fault));
    }
  };
})();
