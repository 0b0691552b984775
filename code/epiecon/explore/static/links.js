// Keeps a figure's settings in the page's address: ?figure.control=value&figure.pin.control=value

class EcLink {
  constructor(name, controls) {
    Object.assign(this, { controls, prefix: `${name}.` });
  }

  /** Gives the `stops` and the `pin` that the address names, and the `problems` with it. */
  read() {
    const found = { problems: [] };
    for (const [key, word] of new URLSearchParams(location.search)) {
      if (!key.startsWith(this.prefix)) continue;
      const [, pin, name] = key.slice(this.prefix.length).match(/^(pin\.)?(.*)$/s);
      found.stops ??= this.controls.map((control) => control.start);
      const k = this.controls.findIndex((control) => control.name === name);
      if (k < 0) {
        found.problems.push(`The link sets “${name}”, which this figure does not have.`);
        continue;
      }
      const control = this.controls[k];
      const { stop, near } = control.find(word) ?? { stop: control.start, near: true };
      const stops = pin ? (found.pin ??= this.controls.map((each) => each.start)) : found.stops;
      stops[k] = stop;
      if (near) found.problems.push(`${control.label} has no stop at the link’s “${word}”, so it is at ${control.texts[stop]}.`);
    }
    return found;
  }

  /** Gives `address` with this figure's settings in place of those that it had. */
  written(address, stops, pin) {
    const url = new URL(address);
    for (const key of [...url.searchParams.keys()]) {
      if (key.startsWith(this.prefix)) url.searchParams.delete(key);
    }
    for (const [part, chosen] of [["", stops], ["pin.", pin]]) {
      chosen?.forEach((stop, k) => url.searchParams.set(this.prefix + part + this.controls[k].name, this.controls[k].word(stop)));
    }
    return url;
  }

  /** Lets Reload and Back find the settings. Browsers refuse an address that changes too often. */
  keep(stops, pin) {
    this.due = () => history.replaceState(history.state, "", this.written(location.href, stops, pin));
    const flush = () => {
      this.timer = this.due && setTimeout(flush, 400);
      this.due?.();
      this.due = undefined;
    };
    if (!this.timer) flush();
  }

  /** Gives a link to this figure alone, and puts it in the address bar. */
  share(anchor, stops, pin) {
    const url = this.written(location.href.split(/[?#]/)[0], stops, pin);
    url.hash = anchor;
    this.due = undefined;
    history.replaceState(history.state, "", Object.assign(this.written(location.href, stops, pin), { hash: anchor }));
    return url.href;
  }
}
