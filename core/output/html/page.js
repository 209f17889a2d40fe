// Zooming and pointing for the figures that have data from zoom.c. The whole figure is its
// PNG; a part of it is drawn again from the numbers, so it stays sharp.
"use strict";
(() => {
  const REACH = 14; // pixels from a special point that count as pointing at it
  const LEAST_DRAG = 8;
  const FINEST = 1e-13; // of a view, as a part of its values
  const DASHES = { solid: [], dashed: [6, 4], dotted: [2, 4] };
  const READERS = { f8: "getFloat64", f4: "getFloat32", u4: "getUint32" };
  const FONT = "12px system-ui, sans-serif";

  function element(tag, className, parent, content = "") {
    const made = Object.assign(document.createElement(tag), { className, textContent: content });
    parent.append(made);
    return made;
  }

  // Views and data are kept in an axis's own scale: the logarithm, on a logarithmic one.
  const scaled = (log, value) => (log ? Math.log10(value) : value);

  // A canvas has no subscripts.
  const flat = (words) => words.replace(/_\{(.*?)\}/g, "$1");

  function readColumn(bytes, { type, at, count, repeats }) {
    const read = READERS[type.slice(1)], size = Number(type[2]);
    const values = Array.from({ length: count }, (_, i) => bytes[read](at + i * size, type[0] === "<"));
    return repeats ? readColumn(bytes, repeats).flatMap((times, i) => Array(times).fill(values[i])) : values;
  }

  // The JSON is that of docs/library.md, and its `frames` say where the picture has each panel.
  function readPanels(source) {
    const { figures: [figure], frames, names } = JSON.parse(source.querySelector("script").textContent);
    const bytes = new DataView(Uint8Array.from(atob(source.dataset.columns), (c) => c.charCodeAt(0)).buffer);
    return frames.map(({ panel, names: shown, box: [left, top, right, bottom], ranges, log }) => {
      const columns = (layer) => [layer.x, layer.y ?? layer.shown?.[shown[1]]];
      const read = (...kinds) => figure.panels[panel].layers
        .filter((layer) => kinds.includes(layer.kind) && columns(layer).every(Boolean))
        .map((layer) => {
          const [x, y] = columns(layer).map((one, axis) => readColumn(bytes, one).map((v) => scaled(log[axis], v)));
          return { ...layer, x, y, lines: readColumn(bytes, layer.lines) };
        });
      let layers;
      return {
        frame: { left, top, right, bottom },
        whole: ranges.map((range, axis) => range.map((v) => scaled(log[axis], v))),
        log,
        turn: names[shown[1]].turn,
        names: shown.map((name) => names[name].label ?? flat(names[name].words)),
        layers: () => (layers ??= read("cloud", "lines", "points")),
        places: read("mark").flatMap(({ point, label, name, x, y }) =>
          x.map((_, i) => ({ point, code: label ?? name, at: [x[i], y[i]] }))),
      };
    });
  }

  // Round values in a range, each with its place and its label.
  function ticks([lower, upper], log, most) {
    if (log && upper - lower > 2) {
      const step = Math.ceil((upper - lower) / most), list = [];
      for (let k = Math.ceil(lower); k <= upper; k += step) list.push([k, `1e${k}`]);
      return list;
    }
    const [from, to] = log ? [10 ** lower, 10 ** upper] : [lower, upper];
    const power = Math.floor(Math.log10((to - from) / most));
    const step = 10 ** power * [1, 2, 5, 10].find((k) => k * 10 ** power * most >= (to - from) * 0.999);
    const exact = Math.floor(Math.log10(step) + 0.01), size = Math.max(-from, to), list = [];
    for (let k = Math.ceil(from / step); k * step <= to && list.length <= most; k++) {
      const label = size < 1e7 && size > 1e-3
        ? (k * step).toFixed(Math.max(0, -exact))
        : (k * step).toExponential(Math.max(0, Math.floor(Math.log10(size)) - exact));
      list.push([scaled(log, k * step), k ? label.replace("-", "−") : "0"]);
    }
    return list;
  }

  // The part of a step that is in view, since a canvas is slow to dash a line far beyond its edge.
  function clipped(a, b, view) {
    let from = 0, to = 1;
    for (const axis of [0, 1]) {
      const [s, t] = view[axis].map((edge) => (edge - a[axis]) / (b[axis] - a[axis]));
      from = Math.max(from, Math.min(s, t));
      to = Math.min(to, Math.max(s, t));
    }
    return from <= to && [from, to].map((t) => a.map((v, axis) => v + t * (b[axis] - v)));
  }

  class Explorer {
    constructor(figure) {
      this.figure = figure;
      this.stage = figure.querySelector(".stage");
      this.panels = readPanels(figure.querySelector(".zoom-data"));
      this.cards = new Map([...figure.querySelectorAll("[data-card]")].map((p) => [Number(p.dataset.card), p]));
      this.canvas = element("canvas", "", this.stage);
      this.pen = this.canvas.getContext("2d");
      this.spots = element("div", "", this.stage);
      this.tip = Object.assign(element("div", "tip", this.stage), { hidden: true, role: "tooltip" });
      this.key = element("p", "key", figure);
      this.zoom = null; // the panel and its view, unless the whole figure is shown
      this.history = [];
      this.addTools();
      this.listen();
      new ResizeObserver(() => this.draw()).observe(this.stage);
      this.draw();
    }

    addTools() {
      const tools = element("div", "tools", this.figure);
      this.stage.after(this.key, tools);
      element("button", "", tools, "Zoom in").onclick = () => this.magnify(3, this.chosen);
      this.back = element("button", "", tools, "Back");
      this.back.onclick = () => this.show(this.history.pop() ?? null);
      this.reset = element("button", "", tools, "Whole figure");
      this.reset.onclick = () => this.show(null);
      element("span", "", tools,
        `Drag a box to zoom.${this.cards.size ? " Point at a special point for its values." : ""}`);
    }

    listen() {
      const canvas = this.canvas;
      const pixel = (event) => {
        const box = canvas.getBoundingClientRect();
        return [event.clientX - box.left, event.clientY - box.top];
      };
      canvas.onpointerdown = (event) => {
        if (event.button) return;
        this.drag = pixel(event);
        this.tell(this.nearest(this.drag));
        if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
      };
      canvas.onpointermove = (event) => {
        const [x, y] = pixel(event);
        if (!this.drag) return this.tell(this.nearest([x, y]));
        this.paint();
        this.pen.strokeRect(...this.drag, x - this.drag[0], y - this.drag[1]);
      };
      canvas.onpointerup = (event) => {
        const from = this.drag;
        this.drag = null;
        if (from) this.zoomTo(from, pixel(event));
      };
      canvas.onpointercancel = () => {
        this.drag = null;
        this.paint();
      };
      canvas.onpointerleave = (event) => event.pointerType === "touch" || this.tell(null);
      canvas.ondblclick = (event) => {
        const shown = this.shownAt(pixel(event));
        this.magnify(3, { panel: shown.panel, at: this.toValues(shown, pixel(event)) });
      };
      this.figure.onkeydown = (event) => {
        const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
        if (event.key === "Escape") this.tell(null);
        if (!move || !this.zoom) return;
        event.preventDefault();
        const view = this.zoom.view.map(([a, b], axis) => [a, b].map((v) => v + (move[axis] * (b - a)) / 5));
        this.show({ panel: this.zoom.panel, view });
      };
    }

    // The panels on show, each with its view and its rectangle in pixels.
    shown() {
      const { clientWidth: width, clientHeight: height } = this.stage;
      if (!this.zoom)
        return this.panels.map((panel) => ({
          panel, view: panel.whole,
          left: panel.frame.left * width, right: panel.frame.right * width,
          top: panel.frame.top * height, bottom: panel.frame.bottom * height,
        }));
      this.pen.font = FONT;
      const labels = ticks(this.zoom.view[1], this.zoom.panel.log[1], 6);
      const left = 30 + Math.max(...labels.map(([, label]) => this.pen.measureText(label).width), 0);
      return [{ ...this.zoom, left, right: width - 10, top: 8, bottom: height - 40 }];
    }

    shownAt([, y]) {
      const away = (s) => Math.abs(y - (s.top + s.bottom) / 2);
      return this.shown().reduce((best, s) => (away(s) < away(best) ? s : best));
    }

    toPixels({ view: [xs, ys], left, right, top, bottom }, [x, y]) {
      return [left + ((x - xs[0]) / (xs[1] - xs[0])) * (right - left),
        bottom - ((y - ys[0]) / (ys[1] - ys[0])) * (bottom - top)];
    }

    toValues({ view: [xs, ys], left, right, top, bottom }, [x, y]) {
      return [xs[0] + ((x - left) / (right - left)) * (xs[1] - xs[0]),
        ys[0] + ((bottom - y) / (bottom - top)) * (ys[1] - ys[0])];
    }

    zoomTo(from, to) {
      const shown = this.shownAt([0, (from[1] + to[1]) / 2]);
      const corners = [from, to].map((corner) => this.toValues(shown, corner));
      // A flat drag keeps the other axis as it is.
      const moved = [0, 1].map((axis) => Math.abs(from[axis] - to[axis]) >= LEAST_DRAG);
      const view = [0, 1].map((axis) =>
        moved[axis] ? corners.map((corner) => corner[axis]).sort((a, b) => a - b) : shown.view[axis]);
      if (moved.includes(true)) this.enter({ panel: shown.panel, view });
      else this.paint();
    }

    // About the place, if it is in view, and otherwise about the middle.
    magnify(factor, place) {
      const shown = this.shown(), own = shown.find((s) => s.panel === place?.panel);
      const { panel, view } = own ?? shown[0];
      const inside = own && view.every(([a, b], axis) => a <= place.at[axis] && place.at[axis] <= b);
      this.enter({ panel, view: view.map(([a, b], axis) =>
        [-1, 1].map((side) => (inside ? place.at[axis] : (a + b) / 2) + (side * (b - a)) / 2 / factor)) });
    }

    enter(zoom) {
      if (zoom.view.some(([a, b]) => !(b - a > FINEST * Math.max(-a, b, 1e-280)))) return this.paint();
      this.history.push(this.zoom);
      this.show(zoom);
    }

    show(zoom) {
      this.zoom = zoom;
      if (!zoom) this.history = [];
      this.draw();
    }

    nearest([x, y]) {
      let best = null, least = REACH;
      for (const place of this.visible.filter(({ point }) => point)) {
        const distance = Math.hypot(place.pixel[0] - x, place.pixel[1] - y);
        if (distance < least) [best, least] = [place, distance];
      }
      return best;
    }

    tell(place) {
      if (place === this.told) return;
      this.told = place;
      this.tip.hidden = !place;
      this.paint();
      if (!place) return;
      this.chosen = place;
      this.tip.replaceChildren(...this.cards.get(place.point).cloneNode(true).childNodes);
      const [x, y] = place.pixel, { offsetWidth: width, offsetHeight: height } = this.tip;
      this.tip.style.left = `${Math.max(0, Math.min(x - width / 2, this.stage.clientWidth - width))}px`;
      this.tip.style.top = `${y > height + REACH ? y - height - REACH : y + REACH}px`;
    }

    draw() {
      this.visible = this.shown().flatMap((s) =>
        s.panel.places
          .map((place) => ({ ...place, panel: s.panel, pixel: this.toPixels(s, place.at) }))
          .filter(({ pixel: [x, y] }) => x > s.left - 1 && x < s.right + 1 && y > s.top - 1 && y < s.bottom + 1));
      const hadFocus = this.figure.contains(document.activeElement), seen = new Set();
      this.spots.replaceChildren();
      for (const place of this.visible) {
        if (!place.point || seen.has(place.point)) continue;
        seen.add(place.point);
        const spot = element("button", "spot", this.spots);
        spot.setAttribute("aria-label", this.cards.get(place.point).textContent);
        spot.style.cssText = `left:${place.pixel[0]}px;top:${place.pixel[1]}px`;
        spot.onfocus = () => this.tell(place);
        spot.onblur = () => this.tell(null);
        spot.onclick = () => this.magnify(3, place);
      }
      this.back.disabled = this.reset.disabled = !this.zoom;
      if (hadFocus && !this.figure.contains(document.activeElement))
        this.back.previousSibling.focus({ preventScroll: true });
      this.stage.classList.toggle("zoomed", Boolean(this.zoom));
      this.stage.dataset.view = this.zoom ? this.zoom.view.flat().join(" ") : "";
      this.told = null;
      this.tip.hidden = true;
      this.key.replaceChildren();
      const ratio = window.devicePixelRatio;
      this.canvas.width = this.stage.clientWidth * ratio;
      this.canvas.height = this.stage.clientHeight * ratio;
      this.pen.scale(ratio, ratio);
      this.picture = null;
      if (!this.zoom || !this.canvas.width || !this.canvas.height) return;
      this.drawView(this.shown()[0]);
      this.picture = this.pen.getImageData(0, 0, this.canvas.width, this.canvas.height);
    }

    // The picture as it was drawn, and a ring round the point that is told of.
    paint() {
      const pen = this.pen;
      if (this.picture) pen.putImageData(this.picture, 0, 0);
      else pen.clearRect(0, 0, this.stage.clientWidth, this.stage.clientHeight);
      pen.strokeStyle = "#000";
      pen.lineWidth = 1.5;
      pen.beginPath();
      if (this.told) pen.arc(...this.told.pixel, 8, 0, 2 * Math.PI);
      pen.stroke();
    }

    drawView(s) {
      const pen = this.pen, layers = s.panel.layers(), named = new Map();
      pen.fillStyle = "#fff";
      pen.fillRect(0, 0, this.stage.clientWidth, this.stage.clientHeight);
      const beneath = layers.some((layer) => layer.kind === "lines");
      for (const layer of layers) {
        const grey = beneath && layer.kind === "cloud", colour = grey ? "#999" : layer.style.colour;
        const count = layer.kind === "lines" ? this.drawLines(s, layer) : this.drawDots(s, layer, colour);
        if (count && layer.name && !grey) named.set(flat(layer.name), colour);
      }
      for (const [name, colour] of [...named].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })).slice(0, 16))
        element("span", "", this.key, name).style.borderColor = colour;
      this.drawAxes(s);
      this.drawPoints(s);
    }

    // Returns how many are in view.
    drawDots(s, { kind, x, y }, colour) {
      const size = kind === "cloud" ? 1.2 : 3;
      let dots = 0;
      this.pen.fillStyle = colour;
      for (let i = 0; i < x.length; i++) {
        const [u, v] = this.toPixels(s, [x[i], y[i]]);
        if (!(u >= s.left && u <= s.right && v >= s.top && v <= s.bottom)) continue;
        this.pen.fillRect(u - size / 2, v - size / 2, size, size);
        dots++;
      }
      return dots;
    }

    // Returns how many steps are in view.
    drawLines(s, { x, y, lines, style }) {
      const pen = this.pen;
      let steps = 0, end = 0;
      pen.beginPath();
      for (const length of lines) {
        let i = end, joined = false;
        for (end += length; i + 1 < end; i++) {
          const seam = s.panel.turn > 0 && Math.abs(y[i + 1] - y[i]) > s.panel.turn / 2;
          const part = !seam && clipped([x[i], y[i]], [x[i + 1], y[i + 1]], s.view);
          if (part && !joined) pen.moveTo(...this.toPixels(s, part[0]));
          if (part) pen.lineTo(...this.toPixels(s, part[1]));
          joined = part && s.view.every(([a, b], axis) => a <= [x, y][axis][i + 1] && [x, y][axis][i + 1] <= b);
          steps += part ? 1 : 0;
        }
      }
      pen.strokeStyle = style.colour;
      pen.lineWidth = Math.max(1, style.width);
      pen.setLineDash(DASHES[style.dashes]);
      pen.stroke();
      pen.setLineDash([]);
      return steps;
    }

    drawAxes(s) {
      const pen = this.pen, width = s.right - s.left;
      Object.assign(pen, { font: FONT, fillStyle: "#000", strokeStyle: "#000", lineWidth: 1, textBaseline: "middle" });
      pen.strokeRect(s.left, s.top, width, s.bottom - s.top);
      pen.textAlign = "center";
      let free = 0;
      for (const [x, label] of ticks(s.view[0], s.panel.log[0], 6)) {
        const [u] = this.toPixels(s, [x, 0]), half = pen.measureText(label).width / 2;
        pen.fillRect(u - 0.5, s.bottom - 5, 1, 5);
        if (u - half < free || u + half > this.stage.clientWidth) continue;
        pen.fillText(label, u, s.bottom + 12);
        free = u + half + 10;
      }
      pen.textAlign = "right";
      for (const [y, label] of ticks(s.view[1], s.panel.log[1], 6)) {
        const [, v] = this.toPixels(s, [0, y]);
        pen.fillRect(s.left, v - 0.5, 5, 1);
        pen.fillText(label, s.left - 5, v);
      }
      Object.assign(pen, { font: "italic 15px system-ui, sans-serif", textAlign: "center" });
      pen.fillText(s.panel.names[0], s.left + width / 2, s.bottom + 30);
      pen.save();
      pen.rotate(-Math.PI / 2);
      pen.fillText(s.panel.names[1], -(s.top + s.bottom) / 2, 10);
      pen.restore();
    }

    // A label goes only where it covers no other.
    drawPoints(s) {
      const pen = this.pen, labelled = [];
      Object.assign(pen, { font: FONT, textAlign: "right" });
      for (const { code, pixel: [u, v] } of this.visible) {
        pen.beginPath();
        pen.arc(u, v, 3, 0, 2 * Math.PI);
        pen.fill();
        if (u < s.left + 40 || v < s.top + 16 || labelled.some(([a, b]) => Math.abs(a - u) < 40 && Math.abs(b - v) < 24))
          continue;
        labelled.push([u, v]);
        pen.fillText(code, u - 5, v - 10);
      }
    }
  }

  for (const figure of document.querySelectorAll("figure"))
    if (figure.querySelector(".zoom-data")) new Explorer(figure);
})();
