import {
  BadRequestException,
  ConflictException,
  ForbiddenException,
  NotFoundException,
  UnauthorizedException,
  type HttpException,
} from '@nestjs/common';
import type { ResolveError } from '../core/index.js';
import { statusOf, titleOf } from '../hosting/http.js';

const exceptions = {
  BAD_REQUEST: BadRequestException,
  UNAUTHORIZED: UnauthorizedException,
  FORBIDDEN: ForbiddenException,
  NOT_FOUND: NotFoundException,
  CONFLICT: ConflictException,
};

/** Nest's own exception for a refusal, with Nest's usual body and the refusal's facts. */
export function toHttpException(cause: ResolveError): HttpException {
  const { code, message, reason, inputs, issues } = cause;
  const body = { statusCode: statusOf(code), error: titleOf(code), message, code, reason, inputs };
  return new exceptions[code]({ ...body, ...(issues && { issues }) }, { cause });
}
