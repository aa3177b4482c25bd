// Closes the home page's introduction, and keeps it closed in this browser.

const KEY = "housedash-introduced";
const root = document.documentElement;

// Some locked-down browsers block storage. The introduction then returns with the next visit.
try {
  root.toggleAttribute("data-introduced", localStorage.getItem(KEY) !== null);
} catch {}

addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || target.id !== "introduced") return;
  root.toggleAttribute("data-introduced", true);
  document.querySelector("main")?.focus({ preventScroll: true });
  try {
    localStorage.setItem(KEY, "yes");
  } catch {}
});
