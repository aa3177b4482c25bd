// "Export brief". The server composes it; the browser draws the charts and saves one file.
(() => {
  const housedash = (window.housedash ??= {});
  const element = (...all) => housedash.element(...all);
  const NOTHING_FROM_OUTSIDE = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  const words = { title: "", notes: "" }; // They outlast the dialog.

  const warn = (status, textContent) => Object.assign(status, { className: "warning", textContent });

  async function toHtml({ title, style, body, figures }) {
    const main = housedash.paint(element("main", {}), { children: body });
    const { toDataUrl } = await import("./export/images.mjs");
    for (const image of main.querySelectorAll("img")) image.src = await toDataUrl(figures[image.dataset.figure], "svg");
    for (const link of main.querySelectorAll("a")) link.setAttribute("href", link.href);
    const head = [
      element("meta", { httpEquiv: "Content-Security-Policy", content: NOTHING_FROM_OUTSIDE }),
      element("meta", { name: "viewport", content: "width=device-width" }),
      element("title", {}, title),
      element("style", {}, style),
    ];
    const markup = (elements) => elements.map(({ outerHTML }) => outerHTML).join("\n");
    return `<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">\n${markup(head)}</head>\n<body>${markup([main])}</body></html>\n`;
  }

  async function save(kind, status, signal) {
    status.className = "";
    status.textContent = "Preparing\u2026";
    const site = new URL(".", location.href).href;
    while (!housedash.isAnswered()) await housedash.pause(50);
    const answer = async (route, request) => {
      let reply;
      while ("done" in (reply = await housedash.ask(route, { ...request, site, ...words }, signal))) {
        status.textContent = `Computing the remaining results: ${Math.round(100 * reply.done)}% done.`;
        await housedash.pause(400);
      }
      return reply;
    };
    let reply = await answer("brief", { kind: kind === "docx" ? "html" : kind });
    if (kind === "docx" && reply.figures) {
      const { toPictures } = await import("./export/images.mjs");
      reply = await answer("word", { images: await toPictures(reply.figures) });
    }
    if (signal.aborted) return;
    if (reply.message) return warn(status, reply.message);
    const name = `housedash-${housedash.arrival.page}-brief.${kind}`;
    housedash.download(name, kind === "html" ? await toHtml(reply) : Uint8Array.from(atob(reply.workbook ?? reply.document), (c) => c.charCodeAt(0)));
    status.textContent = `Saved as ${name}.`;
  }

  housedash.showBrief = () => {
    const closed = new AbortController();
    const field = (label, tag, name) => {
      const oninput = ({ target }) => (words[name] = target.value);
      return element("label", {}, label, element(tag, { value: words[name], oninput }));
    };
    const status = element("p", { role: "status" });
    const failed = (fault) => warn(status, `The brief could not be made: ${fault.message}`);
    const saves = (label, kind, className) => element("button", { className, onclick: () => save(kind, status, closed.signal).catch(failed) }, label);
    const close = element("button", { onclick: () => dialog.close() }, "Close");
    const dialog = housedash.dialog(
      "Export brief",
      { className: "brief", onclose: () => closed.abort() },
      element("p", { className: "help" }, "The brief states the policy and its effect, followed by your notes, the charts, caveats and citations. The workbook holds the numbers."),
      field("Title", "input", "title"),
      field("Notes", "textarea", "notes"),
      status,
      element("div", { className: "buttons" }, saves("Brief (Word)", "docx", "primary"), saves("Brief (HTML)", "html", ""), saves("Workbook (xlsx)", "xlsx", ""), close),
    );
  };
})();
