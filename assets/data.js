// The data sidebar: dropping files, their preview, the download and deleting.
// The browser holds each file, and sends it again with every correction.
(() => {
  const housedash = (window.housedash ??= {});
  const byId = (id) => document.getElementById(id);
  const line = (text, className) => ({ type: "p", props: { children: text, className } });
  const tell = (children) => byId("data-status") && housedash.paint(byId("data-status"), { children });
  const NO_REPLY = "That did not work: the server did not answer, or the file has changed. Try again.";

  let waiting = []; // Files whose turn is to come.
  let current; // The file in the dialog, and its corrections.
  let told = []; // What has been said of the files dropped together.
  let latest = 0; // Only the newest preview is shown.
  let isPressing = false;

  async function ask(route, fields = {}) {
    const body = new FormData();
    for (const [name, value] of Object.entries(fields)) body.append(name, value);
    try {
      const address = `${housedash.prefix()}${byId("data-drop").dataset.routes}/${route}`;
      const reply = await (await fetch(address, { method: "POST", body, headers: { "X-Housedash": "1" } })).json();
      if (reply.version) dash_clientside.set_props("data-version", { data: reply.version });
      return reply.message ? { status: line(reply.message, "warning") } : reply;
    } catch {
      return { status: line(NO_REPLY, "warning") };
    }
  }

  function take(files) {
    waiting.push(...files);
    if (current) return;
    told = [];
    next();
  }

  function next(status) {
    if (status) told.push(status);
    tell(told);
    const file = waiting.shift();
    current = file && { file };
    if (!file) return;
    const { limit, refusal, table } = byId("data-drop").dataset;
    if (file.size > Number(limit)) return next(line(`Cannot import ${file.name}. ${refusal}`, "warning"));
    tell([told, line(`Reading ${file.name}\u2026`)]);
    if (table) current.table = table;
    showPreview();
  }

  async function showPreview() {
    const dialog = byId("data-preview");
    const turn = ++latest;
    dialog.ariaBusy = true;
    // A plain table is stored at once, and has a dialog only if something in it is unclear.
    const reply = await ask(current.table ? "table" : "preview", current);
    // Painting between a press and its release would swallow the click.
    while (isPressing) await new Promise((resolve) => setTimeout(resolve, 50));
    if (turn !== latest) return;
    dialog.ariaBusy = false;
    if (!reply.dialog) return finish(reply.status);
    repaint(dialog, reply.dialog);
    if (dialog.open) return;
    tell(told);
    dialog.showModal();
    (dialog.querySelector("#data-import:enabled") ?? dialog.querySelector("input, select, #data-cancel")).focus();
  }

  // Keeps the scroll, the focus, and whatever is half typed.
  function repaint(dialog, children) {
    const { id, name, value, defaultValue } = dialog.contains(document.activeElement) ? document.activeElement : {};
    const scrolled = dialog.open ? (byId("data-series")?.scrollTop ?? 0) : 0;
    dialog.onchange = null; // Removing an input in mid-edit fires a change.
    housedash.paint(dialog, { children });
    dialog.onchange = correct;
    dialog.oncancel = (event) => (event.preventDefault(), finish());
    byId("data-series")?.scrollTo(0, scrolled);
    const again = name ? dialog.querySelector(`[name="${name}"]`) : id && byId(id);
    if (!again) return;
    again.focus();
    if (defaultValue === undefined) return;
    if (value === defaultValue || value === current[name]) return again.select();
    again.value = value;
    again.onblur = () => again.isConnected && again.value !== current?.[name] && correct({ target: again });
  }

  function correct({ target }) {
    if (!current || !byId("data-preview").onchange) return;
    current[target.name] = target.value;
    showPreview();
  }

  function finish(status) {
    latest++;
    byId("data-preview").close();
    next(status);
  }

  async function importCurrent(button) {
    const fields = current;
    latest++;
    button.disabled = byId("data-preview").ariaBusy = true;
    const { status } = await ask("import", fields);
    if (current === fields) finish(status);
    else tell((told = [told, status]));
  }

  async function download(button) {
    button.disabled = true;
    tell(line("Downloading from the OECD. This can take up to three minutes\u2026"));
    tell((await ask("update")).status);
    button.disabled = false;
  }

  async function remove(name) {
    if (!confirm(`Delete ${name}? This cannot be undone.`)) return;
    const { table } = byId("data-drop").dataset;
    tell((await ask("remove", table ? { name, table } : { name })).status);
    byId("data-drop").focus();
  }

  function chooseFiles() {
    const input = housedash.element("input", { type: "file", multiple: true });
    input.onchange = () => take(input.files);
    input.click();
  }

  const buttons = {
    "data-drop": chooseFiles,
    "data-download": download,
    "data-import": importCurrent,
    "data-cancel": () => finish(),
  };

  addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (button?.dataset.remove) remove(button.dataset.remove);
    else if (button?.matches("#data-preview [name]")) correct({ target: button });
    else buttons[button?.id]?.(button);
  });

  addEventListener("pointerdown", ({ target }) => (isPressing = target.matches("#data-preview button")));
  for (const kind of ["pointerup", "pointercancel"]) addEventListener(kind, () => (isPressing = false));

  // The whole page takes a drop: beside the zone, the browser would leave the page for the file.
  for (const kind of ["dragover", "dragleave", "drop"]) {
    addEventListener(kind, (event) => {
      const zone = byId("data-drop");
      if (!zone || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", kind === "dragover");
      if (kind === "drop") take(event.dataTransfer.files);
    });
  }
})();
