// The furniture of the page: buttons, menus, messages, files, the theme and accessible names.
(() => {
  const housedash = (window.housedash ??= {});
  const MOST_BYTES_SENT = 650_000; // More than the server's limits, so that it can refuse by size.
  const root = document.documentElement;
  const byId = (id) => document.getElementById(id);

  // Storage is blocked in some locked-down browsers; the choice then lasts until the page closes.
  function remembered(value) {
    try {
      if (value) localStorage.setItem("housedash-theme", value);
      return localStorage.getItem("housedash-theme");
    } catch {
      return value;
    }
  }
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const wanted = () => remembered() ?? (prefersDark.matches ? "dark" : "light");
  housedash.theme = () => root.dataset.theme;
  root.dataset.theme = wanted();
  prefersDark.addEventListener("change", () => setTheme(wanted()));

  function setTheme(theme) {
    root.dataset.theme = theme;
    housedash.act({ action: "refresh" });
  }

  housedash.say = (text) => (byId("message").textContent = text);
  housedash.unsay = (text) => byId("message").textContent === text && housedash.say("");

  housedash.download = (name, content) => {
    const href = URL.createObjectURL(new Blob([content]));
    housedash.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };

  // A dialog that exists only while it is open.
  housedash.dialog = (title, properties, ...content) => {
    const { element } = housedash;
    const dialog = element("dialog", { ariaLabel: title, ...properties }, element("h2", {}, title), ...content);
    dialog.addEventListener("close", () => dialog.remove());
    document.body.appendChild(dialog).showModal();
    return dialog;
  };

  async function saveImage(name, figure) {
    const { toFile } = await import("./export/images.mjs");
    housedash.download(name, await toFile(figure, name.endsWith(".svg") ? "svg" : "png"));
  }

  housedash.hand = ({ kind, name, text }) => {
    if (kind === "file") return housedash.download(name, text);
    if (kind === "image") return saveImage(name, JSON.parse(text)).catch((fault) => housedash.say(`The image could not be made: ${fault.message}`));
    if (kind === "kept") return housedash.kept(JSON.parse(text));
    byId("handout-title").textContent = name;
    byId("handout-text").textContent = kind === "link" ? new URL(text, location.href).href : text;
    byId("copy").textContent = "Copy";
    byId("handout").showModal();
  };

  // The clipboard is closed to pages on plain HTTP, except on localhost; selected text still works.
  async function copy() {
    getSelection().selectAllChildren(byId("handout-text"));
    try {
      await navigator.clipboard.writeText(byId("handout-text").textContent);
      byId("copy").textContent = "Copied";
    } catch {
      byId("copy").textContent = "Press Ctrl+C";
    }
  }

  // Gives `take` the name and the content, in base 64, of the JSON file that the user picks.
  housedash.chooseFile = (take) => {
    const input = housedash.element("input", { type: "file", accept: ".json" });
    input.onchange = () => {
      const [file] = input.files;
      const reader = new FileReader();
      reader.onload = () => take({ name: file.name, content: reader.result.split(",")[1] ?? "" });
      reader.onerror = () => housedash.say(`Cannot read ${file.name}.`);
      reader.readAsDataURL(file.slice(0, MOST_BYTES_SENT));
    };
    input.click();
  };

  // Numbers start with the largest, and text with A. What has no value goes last either way.
  function sortBy(heading) {
    const body = heading.closest("table").tBodies[0];
    const valueOf = (row) => JSON.parse(row.cells[heading.cellIndex].dataset.value);
    const rows = [...body.rows].filter((row) => valueOf(row) !== null);
    const isText = rows.some((row) => typeof valueOf(row) === "string");
    const ascends = heading.ariaSort ? heading.ariaSort === "descending" : isText;
    const compare = (a, b) => (isText ? valueOf(a).localeCompare(valueOf(b)) : valueOf(a) - valueOf(b));
    body.prepend(...rows.sort((a, b) => (ascends ? compare(a, b) : compare(b, a))));
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = ascends ? "ascending" : "descending";
  }

  const buttons = {
    theme: () => setTheme(remembered(housedash.theme() === "dark" ? "light" : "dark")),
    skip: () => document.querySelector("main").focus(),
    dismiss: () => housedash.say(""),
    close: () => byId("handout").close(),
    open: () => housedash.chooseFile((file) => housedash.act({ action: "open", ...file })),
    scenarios: () => housedash.showSaved(),
    brief: () => housedash.showBrief(),
    present: () => housedash.present(!housedash.isPresenting()),
    copy,
  };

  function closeMenus(except) {
    for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu === except;
  }

  addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (button?.dataset.text) housedash.act({ ...JSON.parse(button.dataset.action), value: byId(button.dataset.text).value });
    else if (button?.dataset.action) housedash.act(JSON.parse(button.dataset.action));
    else if (button?.dataset.lesson) housedash.lesson(JSON.parse(button.dataset.lesson));
    else if (button?.matches(".play")) housedash.play(button);
    else if (button?.matches(".sort")) sortBy(button.closest("th"));
    else buttons[button?.id]?.();
    closeMenus(button?.closest(".export") ? null : target.closest(".menu"));
  });

  addEventListener("keydown", ({ key, target }) => {
    if (target.role === "tab" && /^Arrow(Left|Right)$/.test(key)) {
      target[key === "ArrowLeft" ? "previousElementSibling" : "nextElementSibling"]?.focus();
    }
    if (key !== "Escape") return;
    target.closest(".menu")?.querySelector("summary").focus();
    closeMenus();
  });

  // Dash's inputs have no property for an accessible name, and a slider knows only its position.
  function nameInputs() {
    for (const control of document.querySelectorAll("[data-label]")) {
      const { label } = control.dataset;
      for (const input of control.querySelectorAll("[role=slider], .box input")) {
        input.setAttribute("aria-label", label);
      }
      const list = control.querySelector("button.dash-dropdown");
      list?.setAttribute("tabindex", 0); // In place of Dash's own stop, which style.css removes.
      list?.removeAttribute("aria-labelledby");
      list?.setAttribute("aria-label", `${label}: ${list.textContent}`);
      const box = control.querySelector(".box");
      const value = box && box.querySelector("input")?.value + box.dataset.unit;
      control.querySelector("[role=slider]")?.setAttribute("aria-valuetext", value);
    }
  }
  let namingTimer;
  new MutationObserver(() => {
    clearTimeout(namingTimer);
    namingTimer = setTimeout(nameInputs, 100);
  }).observe(root, { childList: true, characterData: true, subtree: true });
})();
