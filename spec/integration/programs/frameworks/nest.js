import 'reflect-metadata';
import { Controller, Get, Module, NotFoundException, Sse, UseInterceptors } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { doOnCancel, interval, map, mapAsync, range, throwError, toList } from 'rxflume';
import { toObservable, viaFlowable } from 'rxflume/rxjs';

let onCancel;
const cancelled = new Promise((resolve) => (onCancel = () => resolve(true)));

class Routes {
  list() {
    return toObservable(range(1, 3).pipe(toList()));
  }
  missing() {
    return toObservable(throwError(() => new NotFoundException()));
  }
  events() {
    return toObservable(
      interval(5).pipe(
        map((tick) => ({ data: { tick } })),
        doOnCancel(onCancel),
      ),
    );
  }
}

class App {}

// Node has no decorator syntax, so they are applied by hand.
const route = (name, ...decorators) =>
  Reflect.decorate(decorators, Routes.prototype, name, Object.getOwnPropertyDescriptor(Routes.prototype, name));
const wrapping = { intercept: (_, next) => next.handle().pipe(viaFlowable(mapAsync(async (items) => ({ items })))) };
route('list', Get('list'), UseInterceptors(wrapping));
route('missing', Get('missing'));
route('events', Sse('events'));
Controller()(Routes);
Module({ controllers: [Routes] })(App);

const app = await NestFactory.create(App, new FastifyAdapter({ forceCloseConnections: true }), { logger: false });
await app.listen(0, '127.0.0.1');
const url = await app.getUrl();

const list = await (await fetch(`${url}/list`)).json();
const { status } = await fetch(`${url}/missing`);
let text = '';
for await (const chunk of (await fetch(`${url}/events`)).body.pipeThrough(new TextDecoderStream())) {
  text += chunk;
  if (text.includes('{"tick":1}')) break;
}

console.log(
  JSON.stringify({ list, status, events: text.match(/^data: .*/gm).slice(0, 2), cancelled: await cancelled }),
);
await app.close();
