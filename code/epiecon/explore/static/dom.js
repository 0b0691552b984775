// Updates elements in place. Replacing them would make the browser restyle much of the page.

const ecDom = (() => {
  const SVG = "http://www.w3.org/2000/svg";

  /** Describes an element. A child may be text, which stays text, a list, or nothing. */
  const node = (tag, attributes = {}, ...children) => ({ tag, attributes, children });

  function create(parent, wanted) {
    if (!wanted.tag) return document.createTextNode("");
    const isSvg = wanted.tag === "svg" || parent.namespaceURI === SVG;
    return isSvg ? document.createElementNS(SVG, wanted.tag) : document.createElement(wanted.tag);
  }

  /** Makes the children of `parent` those described. */
  function patch(parent, ...children) {
    const wanted = children.flat(Infinity).filter(Boolean);
    wanted.forEach((each, k) => {
      let child = parent.childNodes[k];
      if (!child || child.localName !== each.tag) {
        const made = create(parent, each);
        if (child) child.replaceWith(made);
        else parent.append(made);
        child = made;
      }
      if (!each.tag) {
        if (child.data !== each) child.data = each;
        return;
      }
      const before = child.ecAttributes ?? {};
      for (const name of Object.keys({ ...before, ...each.attributes })) {
        const value = each.attributes[name];
        if (value === undefined) child.removeAttribute(name);
        else if (value !== before[name]) child.setAttribute(name, value);
      }
      child.ecAttributes = each.attributes;
      patch(child, each.children);
    });
    while (parent.childNodes.length > wanted.length) parent.lastChild.remove();
  }

  const clamp = (value, low = 0, high = 1) => Math.min(Math.max(value, low), high);

  /** Gives an arrow key's direction, and keeps the key from the theme, which would turn the page. */
  function arrow(event) {
    const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return undefined;
    event.preventDefault();
    event.stopPropagation();
    return move;
  }

  return { node, patch, clamp, arrow };
})();
