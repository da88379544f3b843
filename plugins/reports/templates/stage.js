// The picture: one hold in three.js, drawn only when something has changed.

function hasWebGL() {
  const canvas = document.createElement("canvas");
  return Boolean(canvas.getContext("webgl2") || canvas.getContext("webgl"));
}

class Stage {
  constructor(element, onPick) {
    this.element = element;
    this.renderer = new THREE.WebGLRenderer({ antialias: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setClearColor("#ffffff");
    this.camera = new THREE.PerspectiveCamera(30, 1, 0.3, 1000);
    this.camera.up.set(0, 0, 1);
    this.scene = new THREE.Scene();
    this.mark = new THREE.Group();
    this.labels = [];
    element.append(this.renderer.domElement);
    this.controls = new THREE.OrbitControls(this.camera, this.renderer.domElement);
    Object.assign(this.controls, { rotateSpeed: 0.6, minDistance: 1, maxDistance: 400 });
    this.controls.addEventListener("change", () => this.draw());
    this.listen(onPick);
    new ResizeObserver(() => this.resize()).observe(element);
  }

  listen(onPick) {
    const element = this.element;
    let down = null;
    element.addEventListener("pointerdown", (event) => {
      down = event;
      element.focus({ preventScroll: true });
    }, true);
    element.addEventListener("pointerup", (event) => {
      const still = down && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < 5;
      if (still && event.button === 0) onPick(this.partAt(event));
    });
    // Until the view is clicked, the wheel goes on scrolling the page.
    element.addEventListener("wheel", (event) => document.activeElement === element || event.stopPropagation(), true);
  }

  load(hold) {
    this.hold = hold;
    this.scene.traverse((object) => object.geometry?.dispose());
    this.scene.clear();
    const corners = [];
    this.pieceOfFace = [];
    for (const piece of hold.pieces) {
      const points = triangles(piece[1], hold.parts[piece[0]].floor);
      corners.push(...points);
      for (let i = 0; i < points.length; i += 3) this.pieceOfFace.push(piece);
    }
    const look = { vertexColors: true, side: THREE.DoubleSide, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 2 };
    this.mesh = new THREE.Mesh(geometry(corners), new THREE.MeshBasicMaterial(look));
    this.box = new THREE.Box3().setFromObject(this.mesh);
    const edges = hold.pieces.flatMap((piece) => piece[1].flatMap(segments));
    this.scene.add(this.mesh, lines(edges, { color: "#3a4450" }), ...hold.cuts.map(([a, b]) => rod(a, b, "#000000", 0.025)), this.mark);
    this.placeLabels(hold);
    this.whole();
  }

  placeLabels(hold) {
    const { min, max } = this.box, middle = this.box.getCenter(new THREE.Vector3());
    const compass = [["FORWARD", [max.x + 1.5, 0, max.z]], ["PORT", [middle.x, max.y + 2.5, max.z]], ["STARBOARD", [middle.x, min.y - 1.8, min.z]]];
    this.labels.forEach(([span]) => span.remove());
    this.labels = [...hold.labels, ...compass].map(([text, point]) => {
      const span = Object.assign(document.createElement("span"), { textContent: text });
      this.element.append(span);
      return [span, new THREE.Vector3(...point)];
    });
  }

  // Girders are a little darker than floors, which parts them without lights that would change the legend's colours.
  colour(mode) {
    const legend = this.hold.modes[mode].legend.map(([colour]) => new THREE.Color(colour));
    const colours = this.pieceOfFace.flatMap((piece) => {
      const shade = legend[piece[2 + mode]].clone().multiplyScalar(this.hold.parts[piece[0]].floor ? 1 : 0.9).toArray();
      return [...shade, ...shade, ...shade];
    });
    this.mesh.geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours, 3));
    this.draw();
  }

  highlight(parts) {
    this.mark.children.forEach((child) => child.geometry.dispose());
    this.mark.clear();
    for (const { outline } of parts) {
      outline.slice(1).forEach((point, i) => this.mark.add(rod(outline[i], point, "#ff00c8", 0.05)));
    }
    // The outline shows through the webs that stand in front of it.
    for (const edge of this.mark.children) Object.assign(edge, { renderOrder: 1 }).material.depthTest = false;
    this.draw();
  }

  // From the starboard quarter, as near as leaves every corner in view.
  whole() {
    const { min, max } = this.box.clone().expandByVector(new THREE.Vector3(1, 1.5, 0));
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => new THREE.Vector3((i & 1 ? min : max).x, (i & 2 ? min : max).y, (i & 4 ? min : max).z));
    let distance = 2 * min.distanceTo(max);
    for (let pass = 0; pass < 4; pass++) {
      this.aim(min.clone().lerp(max, 0.5), [-0.6, -0.45, 0.75], distance);
      const seen = corners.map((corner) => corner.clone().project(this.camera));
      distance *= Math.max(...seen.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)])) ** 0.8;
    }
    this.resize();
  }

  // From high enough to see over the web in front, and from the middle of the hold's side of the panel.
  find(part) {
    const [x, y] = part.spot, middle = this.box.getCenter(new THREE.Vector3());
    const [along, across] = [x > middle.x ? -1 : 1, y > middle.y ? -1 : 1];
    const from = part.floor ? [0.7 * along, 0.12 * across, 0.8] : [0.12 * along, 0.7 * across, 0.8];
    this.aim(new THREE.Vector3(...part.spot), from, 12);
    this.resize();
  }

  aim(target, from, distance) {
    const { camera, element } = this;
    this.controls.target.copy(target);
    camera.position.set(...from).setLength(distance).add(target);
    camera.aspect = element.clientWidth / element.clientHeight || 1;
    camera.lookAt(target);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  partAt(event) {
    const area = this.element.getBoundingClientRect(), ray = new THREE.Raycaster();
    const x = (2 * (event.clientX - area.left)) / area.width - 1, y = 1 - (2 * (event.clientY - area.top)) / area.height;
    ray.setFromCamera(new THREE.Vector2(x, y), this.camera);
    const [hit] = ray.intersectObject(this.mesh);
    return hit && this.hold.parts[this.pieceOfFace[hit.faceIndex][0]];
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!width || !height) return;
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.draw();
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.element, taken = [];
    this.camera.lookAt(this.controls.target);
    this.renderer.render(this.scene, this.camera);
    for (const [span, point] of this.labels) {
      const seen = point.clone().project(this.camera);
      const [x, y] = [((1 + seen.x) * width) / 2, ((1 - seen.y) * height) / 2];
      const clear = seen.z < 1 && taken.every(([a, b]) => Math.abs(a - x) > 24 || Math.abs(b - y) > 13);
      if (clear) taken.push([x, y]);
      span.style.visibility = clear ? "" : "hidden";
      span.style.transform = `translate(${x}px, ${y}px) translate(-50%, -110%)`;
    }
  }
}

function triangles(rings, floor) {
  const open = rings.map((ring) => ring.slice(0, -1));
  const [outline, ...holes] = open.map((ring) => ring.map(([x, y, z]) => new THREE.Vector2(floor ? y : x, z)));
  const faces = THREE.ShapeUtils.triangulateShape(outline, holes);
  // The triangulation drops a last point that repeats the first, as rounding can make it.
  const points = [outline, ...holes].flatMap((ring, i) => open[i].slice(0, ring.length));
  return faces.flat().map((index) => points[index]);
}

function segments(ring) {
  return ring.slice(1).flatMap((point, i) => [ring[i], point]);
}

function geometry(points) {
  return new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(points.flat(), 3));
}

function lines(points, look) {
  return new THREE.LineSegments(geometry(points), new THREE.LineBasicMaterial(look));
}

// WebGL draws no line wider than a pixel.
function rod(start, end, color, radius) {
  const path = new THREE.LineCurve3(new THREE.Vector3(...start), new THREE.Vector3(...end));
  return new THREE.Mesh(new THREE.TubeGeometry(path, 1, radius, 6), new THREE.MeshBasicMaterial({ color }));
}
