// The shape of the `exception` member that the `exposeErrors` option adds to a problem.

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

export interface Exception {
  name: string
  message: string
  stack: StackFrame[]
  cause?: Exception
  errors?: Exception[]
}

/** Whether the frame is in the app's own code, and not in Node or a package. */
export function isAppFrame({ file }: StackFrame): boolean {
  return /^(?:[/\\]|[a-z]:[/\\])/i.test(file) && !/[/\\]node_modules[/\\]/.test(file)
}
