import { URI, UriUtils } from 'langium';
import {
  ErrorCodes,
  Message,
  Position,
  StreamMessageReader,
  StreamMessageWriter,
  createConnection,
  type Connection,
  type PublishDiagnosticsParams,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-languageserver/node';
import { Runner } from '../jobs/runner';
import type { SharedServices } from './services';

type Reply = Pick<ResponseMessage, 'result' | 'error'>;

const failure = (code: number, message: string): Reply => ({ error: { code, message } });

class TranslatingWriter extends StreamMessageWriter {
  constructor(
    output: NodeJS.WritableStream,
    private readonly translate: (message: Message) => Message,
  ) {
    super(output);
  }

  override write(message: Message): Promise<void> {
    return super.write(this.translate(message));
  }
}

/** The rules of the protocol that Langium leaves to its server: the life cycle, versions, and the editor's own URIs. */
export class Wire {
  readonly connection: Connection;
  private readonly writer: StreamMessageWriter;
  private phase: 'starting' | 'serving' | 'shut down' = 'starting';
  private shared: SharedServices | undefined;
  /** Langium respells a URI. An editor knows only its own spelling, which differs if a name is not UTF-8. */
  private readonly spellings = new Map<string, string>();

  constructor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream) {
    this.writer = new TranslatingWriter(output, (message) => this.respelled(this.versioned(message)) as Message);
    this.connection = createConnection(new StreamMessageReader(input), this.writer, {
      messageStrategy: { handleMessage: (message, next) => this.receive(message, next) },
    });
  }

  serve(shared: SharedServices): void {
    this.shared = shared;
    this.connection.onShutdown(() => Runner.disposeAll());
  }

  private receive(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message)) {
      const reply = this.earlyReply(message);
      if (reply) return void this.writer.write({ jsonrpc: '2.0', id: message.id, ...reply } as ResponseMessage);
    } else if (Message.isNotification(message)) {
      if (this.phase !== 'serving' && message.method !== 'exit') return;
      const uri = message.method === 'textDocument/didOpen' ? documentUriIn(message.params) : undefined;
      if (uri !== undefined && UriUtils.normalize(uri) !== uri) this.spellings.set(UriUtils.normalize(uri), uri);
    }
    next(message);
  }

  private earlyReply({ method, params }: RequestMessage): Reply | undefined {
    const { phase } = this;
    if (phase === 'shut down') return failure(ErrorCodes.InvalidRequest, 'The server has been shut down.');
    if (phase === 'starting' && method !== 'initialize')
      return failure(ErrorCodes.ServerNotInitialized, 'The server has not been initialized.');
    if (phase === 'serving' && method === 'initialize')
      return failure(ErrorCodes.InvalidRequest, 'The server is initialized already.');
    this.phase = method === 'shutdown' ? 'shut down' : 'serving';
    if (!method.startsWith('textDocument/')) return undefined;
    const uri = documentUriIn(params);
    if (uri === undefined) return failure(ErrorCodes.InvalidParams, 'The request names no document.');
    if (NEEDS_POSITION.test(method) && !Position.is((params as { position?: unknown }).position))
      return failure(ErrorCodes.InvalidParams, 'The request names no position.');
    return this.shared?.workspace.TextDocuments.get(uri) ? undefined : { result: null };
  }

  private versioned(message: Message): Message {
    if (!Message.isNotification(message) || message.method !== 'textDocument/publishDiagnostics') return message;
    const params = message.params as PublishDiagnosticsParams;
    const version = this.shared?.workspace.LangiumDocuments.getDocument(URI.parse(params.uri))?.textDocument.version;
    return { ...message, params: { ...params, version } } as Message;
  }

  private respelled(value: unknown): unknown {
    if (this.spellings.size === 0) return value;
    if (typeof value === 'string') return this.spellings.get(value) ?? value;
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => this.respelled(item));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.respelled(key), this.respelled(item)]));
  }
}

const NEEDS_POSITION = /\/(completion|hover|definition|references|documentHighlight|rename|prepareRename)$/;

function documentUriIn(params: unknown): string | undefined {
  const uri = (params as { textDocument?: { uri?: unknown } } | undefined)?.textDocument?.uri;
  return typeof uri === 'string' ? uri : undefined;
}
