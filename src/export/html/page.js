"use strict";
const root = document.documentElement;
root.classList.add("scripted");
root.classList.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);

addEventListener("DOMContentLoaded", () => {
  const control = (id) => document.getElementById(id);
  control("theme").onclick = () => root.classList.toggle("dark");
  const slider = control("slider");
  if (!slider) return;

  // A page is a section with the notes that follow it. Notes before the first section belong to that.
  const pages = [{ title: "", elements: [] }];
  for (const element of document.querySelectorAll("main > section, main > aside")) {
    if (element.matches("section")) {
      if (pages.at(-1).title) pages.push({ elements: [] });
      pages.at(-1).title = element.firstChild.textContent;
    }
    pages.at(-1).elements.push(element);
  }
  const last = pages.length - 1;
  const anchor = (page) => "#" + page.title.toLowerCase().replace(" ", "-");
  const isStep = (page) => /\d/.test(page.title);
  const total = pages.findLast(isStep)?.title.replace(/\D+/, "");
  let current = 0;

  function show(index) {
    for (const element of pages[current].elements) element.classList.remove("current");
    current = Math.max(0, Math.min(last, index));
    const page = pages[current];
    for (const element of page.elements) element.classList.add("current");
    slider.value = current;
    control("position").value = page.title.toLowerCase() + (isStep(page) ? " of " + total : "");
    for (const id of ["first", "back"]) control(id).setAttribute("aria-disabled", current === 0);
    for (const id of ["forward", "last"]) control(id).setAttribute("aria-disabled", current === last);
    const focus = root.classList.contains("all") ? page.elements[0] : document.querySelector(".current mark");
    focus?.scrollIntoView({ block: "nearest" });
  }

  const moves = { first: () => 0, back: () => current - 1, forward: () => current + 1, last: () => last };
  const keys = {
    Home: moves.first, End: moves.last, ArrowLeft: moves.back, PageUp: moves.back,
    ArrowRight: moves.forward, PageDown: moves.forward, " ": moves.forward,
  };
  for (const [id, move] of Object.entries(moves)) control(id).onclick = () => show(move());
  control("all").onclick = () => control("all").setAttribute("aria-pressed", root.classList.toggle("all"));
  slider.max = last;
  slider.oninput = () => show(Number(slider.value));
  addEventListener("keydown", (event) => {
    const pressesControl = event.key === " " && event.target.matches("button, summary");
    if (!keys[event.key] || pressesControl || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(keys[event.key]());
  });
  const followLink = () => show(pages.findIndex((page) => anchor(page) === location.hash));
  addEventListener("hashchange", followLink);
  followLink();
});
