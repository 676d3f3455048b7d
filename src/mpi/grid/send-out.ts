import { deserialize, serialize } from 'node:v8';
import type { Communicator } from '../../base/communicator.js';
import { BarchanError, type ErrorCode } from '../../base/errors.js';
import type { Grid } from '../../grid/grid.js';
import { partitionCells } from './metis.js';
import { gridOfPart } from './part-grid.js';
import { splitter, type Part } from './split.js';

type Message = Part | { readonly code: ErrorCode; readonly message: string };

/** Gives each process its part of the grid that the first one has. If that one fails, all throw its error. */
export function sendOut(processes: Communicator, whole: () => Grid): Grid {
  const { rank, size } = processes;
  if (rank > 0) {
    const received = deserialize(new Uint8Array(processes.exchange(new Map()).get(0)!)) as Message;
    if ('code' in received) throw new BarchanError(received.code, received.message);
    return gridOfPart(received, processes);
  }
  const send = (messageFor: (other: number) => Message): void => {
    const others = Array.from({ length: size - 1 }, (_, k) => k + 1);
    processes.exchange(new Map(others.map((other) => [other, serialize(messageFor(other))])));
  };
  let partOf: (rank: number) => Part;
  try {
    const grid = whole();
    partOf = splitter(grid.data, partitionCells(grid, size), size);
  } catch (error) {
    const code = error instanceof BarchanError ? error.code : 'aborted';
    send(() => ({ code, message: error instanceof Error ? error.message : String(error) }));
    throw error;
  }
  send(partOf);
  return gridOfPart(partOf(0), processes);
}
