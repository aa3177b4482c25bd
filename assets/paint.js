// Writes Dash HTML components straight into the document.
//
// Each update through Dash's store makes every component on the page check for changes, which for a
// page of this size costs more than drawing the charts. So what changes with every move of a lever
// goes past the store, into elements that the layout leaves empty. Text only ever becomes text.
(() => {
  const housedash = (window.housedash ??= {});

  function toNodes(content) {
    if (Array.isArray(content)) return content.flatMap(toNodes);
    if (content?.type) return [paint(document.createElement(content.type), content.props)];
    return content == null || content === false ? [] : [String(content)];
  }

  function paint(element, { children, className, ...attributes }) {
    if (className) element.className = className;
    for (const [name, value] of Object.entries(attributes)) {
      if (name.includes("-") || value !== false) element.setAttribute(name, value);
    }
    if (children !== undefined && !element.isConnected) element.replaceChildren(...toNodes(children));
    else if (children !== undefined) {
      const hadFocus = element.contains(document.activeElement);
      const nodes = offered(element, toNodes(children));
      if (housedash.isDragging()) update(element, nodes);
      else element.replaceChildren(...nodes);
      if (hadFocus) element.querySelector("button:enabled")?.focus();
    }
    return element;
  }

  // Lets glossary.mjs mark its terms in what an element is about to show.
  function offered(element, nodes) {
    const detail = new DocumentFragment();
    detail.append(...nodes);
    element.dispatchEvent(new CustomEvent("housedash:paint", { detail, bubbles: true }));
    return [...detail.childNodes];
  }

  // Changes only what differs. New elements would need their styles worked out in every frame of a drag.
  function update(element, nodes) {
    const present = [...element.childNodes];
    if (present.length !== nodes.length) return element.replaceChildren(...nodes);
    nodes.forEach((node, index) => {
      const old = present[index];
      if (old.isEqualNode(node)) return;
      if (old instanceof Text && node instanceof Text) old.data = node.data;
      else if (old.cloneNode().isEqualNode(node.cloneNode())) update(old, [...node.childNodes]);
      else old.replaceWith(node);
    });
  }

  housedash.paint = paint;

  // A new element. Its children are elements or text, and its properties may be handlers.
  housedash.element = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.filter(Boolean));
    return element;
  };
})();
