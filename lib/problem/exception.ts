export interface SourceLine {
  line: number
  text: string
}

export interface StackFrame {
  function: string
  file: string
  line: number
  column: number
  source?: SourceLine[]
}

/** The `exception` member that `exposeErrors` adds. */
export interface Exception {
  name: string
  message: string
  stack: StackFrame[]
  cause?: Exception
  errors?: Exception[]
}

export function isOwnFrame({ file }: StackFrame): boolean {
  return /^(?:[/\\]|[a-z]:[/\\])/i.test(file) && !/[/\\]node_modules[/\\]/.test(file)
}
