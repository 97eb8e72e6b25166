// A client for Marionette, Firefox's own remote protocol. Each message is JSON, after its length in bytes and a colon.
import { connect, type Socket } from 'node:net';

type Reply = [kind: 1, id: number, error: { message: string } | null, result: { value: unknown }];

async function* messagesOf(socket: Socket): AsyncGenerator {
  let unread = Buffer.alloc(0);
  for await (const chunk of socket) {
    unread = Buffer.concat([unread, chunk]);
    const start = unread.indexOf(':') + 1;
    const end = start + Number.parseInt(unread.toString('latin1', 0, start));
    if (start === 0 || unread.length < end) continue;
    yield JSON.parse(unread.toString('utf8', start, end));
    unread = unread.subarray(end);
  }
}

/** Takes one command at a time. */
export type Marionette = <Value>(command: string, parameters?: object) => Promise<Value>;

export async function connectMarionette(port: number): Promise<Marionette> {
  const socket = connect(port, '127.0.0.1');
  const messages = messagesOf(socket);
  // Firefox greets first.
  await messages.next();
  let id = 0;
  return async <Value>(command: string, parameters = {}) => {
    const json = JSON.stringify([0, ++id, command, parameters]);
    socket.write(`${Buffer.byteLength(json)}:${json}`);
    const reply = await messages.next();
    if (reply.done) throw new Error(`Firefox closed during ${command}.`);
    const [, , error, result] = reply.value as Reply;
    if (error) throw new Error(`${command} failed: ${error.message}`);
    return result.value as Value;
  };
}
