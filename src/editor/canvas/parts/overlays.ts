// What lies over the patch: the loose cable, the marquee, tips and the typing box.
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { classicConnectionPath } from 'rete-render-utils';
import { clamp } from '../../../dsp/core/units.ts';
import { contentsOf } from '../../../engine/nodes/reference.ts';
import type { Camera } from '../camera.ts';
import { BOX_WIDTH, HEADER_HEIGHT } from '../layout/box.ts';
import type { Point } from '../layout/geometry.ts';
import { sideName } from '../layout/ports.ts';
import { type LooseCable, type Question, view } from '../view.ts';
import { strokes } from './cable.ts';
import './context-menu.ts';
import { socket } from './socket.ts';

type Part = TemplateResult | typeof nothing;

const TYPING_BOX = { width: 300, height: 340 };
const TIP = { width: 260, height: 190 };
const INSET = 8;

/** The field lies where the node will. Near the foot of the canvas, its list opens upwards. */
function typingBox(question: Question, camera: Camera): TemplateResult {
  const { at, anchor } = question;
  const { k } = camera.pose;
  const [width, height] = [camera.seen.width * k, camera.seen.height * k];
  const isLeftwards = anchor?.side === 'input';
  const { x, y } = camera.toCanvas({ x: at.x + (isLeftwards ? BOX_WIDTH : 0), y: at.y + HEADER_HEIGHT / 2 });
  const left = clamp(isLeftwards ? x - TYPING_BOX.width : x, INSET, width - TYPING_BOX.width - INSET);
  const top = clamp(y - HEADER_HEIGHT / 2, INSET, height - HEADER_HEIGHT - INSET);
  const isUpwards = top + TYPING_BOX.height > height && top > height / 2;
  const edge = isUpwards ? `bottom: ${height - top - HEADER_HEIGHT}px` : `top: ${top}px`;
  return html`<tb-typing-box .question=${question} class=${isUpwards ? 'upwards' : ''}
    style="left: ${left}px; ${edge}; width: ${TYPING_BOX.width}px"></tb-typing-box>`;
}

function looseCable({ anchor, end, target, refusal }: LooseCable, camera: Camera): Part {
  const start = view.scene.pointOf(anchor);
  if (!start) return nothing;
  const tip = (target && !refusal && view.scene.pointOf(target)) || end;
  const path = classicConnectionPath(anchor.side === 'output' ? [start, tip] : [tip, start], 0.5);
  const { x, y, k } = camera.pose;
  return html`<svg class="cable loose ${refusal ? 'refused' : ''}" data-kind=${anchor.kind} aria-hidden="true">
    <g transform="translate(${x} ${y}) scale(${k})">${strokes(path)}</g>
  </svg>`;
}

/** Below the point, or above it near the foot of the canvas. */
function tip(point: Point, camera: Camera, content: TemplateResult, leftwards = false): TemplateResult {
  const { x, y } = camera.toCanvas(point);
  const { k } = camera.pose;
  const left = clamp(
    leftwards ? x - TIP.width + 24 : x - 8,
    INSET,
    camera.seen.width * k - TIP.width - INSET,
  );
  const isAbove = y + TIP.height > camera.seen.height * k;
  const place = `left: ${left}px; top: ${y + (isAbove ? -16 : 16)}px; translate: 0 ${isAbove ? -100 : 0}%`;
  return html`<div class="tip" role="tooltip" style="width: ${TIP.width}px; ${place}">${content}</div>`;
}

function tips(camera: Camera): Part {
  const { loose, scene, pointedWire, pointedPort: port } = view;
  if (loose?.refusal) return tip(loose.end, camera, html`<p class="problem">${loose.refusal}</p>`);
  const wire = scene.wires.get(pointedWire?.id ?? '');
  if (wire && pointedWire) return tip(pointedWire.at, camera, html`<tb-probe .wire=${wire}></tb-probe>`);
  const point = port && scene.pointOf(port);
  if (!port || !point) return nothing;
  const content = html`<p class="heading">${socket(port.kind)}<b>${port.name}</b> <small>${sideName(port.side)}</small></p>
    <p>${port.about.replaceAll('`', '')}</p>
    <p><small>${port.side === 'input' ? 'Takes' : 'Gives'}: ${port.carries}. ${port.kind === 'number' ? nothing : contentsOf(port.type)}</small></p>`;
  return tip(point, camera, content, port.side === 'input');
}

export function overlays(camera: Camera): TemplateResult {
  const { loose, marquee, question, menu } = view;
  const { k } = camera.pose;
  const at = ({ x, y }: Point): string => `left: ${x}px; top: ${y}px;`;
  const size = marquee && `width: ${marquee.width * k}px; height: ${marquee.height * k}px`;
  return html`${loose ? looseCable(loose, camera) : nothing}
    ${marquee ? html`<div class="marquee" style="${at(camera.toCanvas(marquee))} ${size}"></div>` : nothing}
    ${tips(camera)}
    ${menu ? keyed(menu, html`<tb-context-menu .menu=${menu}></tb-context-menu>`) : nothing}
    ${question ? keyed(question, typingBox(question, camera)) : nothing}`;
}
