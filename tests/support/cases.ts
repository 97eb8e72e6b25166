// The reference scenes, each with a converged image from Blender Cycles.
import { readFileSync } from 'node:fs';
import { reference } from './command.ts';

export interface Case {
  readonly name: string;
  readonly scene: string;
  readonly env: string | null;
  readonly width: number;
  readonly height: number;
  readonly reference: string;
  /** The error of Cycles itself at 64 samples. */
  readonly cyclesRelMse64: number;
}

export const CASES: Case[] = JSON.parse(readFileSync(reference('cases.json'), 'utf8'));
